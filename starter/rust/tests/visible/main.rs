//! The visible tests, which check your code by the grader's rules. They are not graded.
//!
//! `cargo test gophers` runs only the tests with `gophers` in their name. Each runs in a
//! process of its own; for a debugger, set the environment variable `HUFFMAN_IN_PROCESS=1`.

mod calls;
mod case;
mod memory;
mod process;
mod rules;
mod settings;

/// Declares a module of tests for one operation, with a test for each case.
macro_rules! tests {
    ($module:ident, $operation:ident: $($test:ident $case:literal,)*) => {
        mod $module {
            $(
                #[test]
                fn $test() -> Result<(), crate::Failure> {
                    let name = concat!(stringify!($module), "::", stringify!($test));
                    let case = crate::case::Case($case);
                    crate::process::isolate(name, case.cpu_seconds(), move || {
                        case.check(stringify!($operation))
                    })
                    .map_err(crate::Failure)
                }
            )*
        }
    };
}

include!("list.rs");

/// A message that `cargo test` prints as it is, without quotes and escapes.
struct Failure(String);

impl std::fmt::Debug for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}
