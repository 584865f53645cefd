//! What build.rs found out about your code before anything was run.

use huffman_judge::{Method, Operation};

/// The compiler's error, if the code needs a crate that the grader does not have.
pub fn outside_crate() -> Option<&'static str> {
    Some(env!("OUTSIDE_CRATE")).filter(|error| !error.is_empty())
}

/// The first method of `operation` that cannot be called as `operation` needs.
pub fn uncallable_in(operation: Operation) -> Option<Method> {
    let needs_the_code_again = match operation {
        Operation::Build | Operation::Load | Operation::Translate => false,
        Operation::Reuse => true,
    };
    let is_off = |call: &str| env!("CANNOT_CALL").split(',').any(|off| off == call);
    operation.calls().iter().copied().find(|method| {
        let name = method.name();
        is_off(name) || (needs_the_code_again && is_off(&format!("{name}_and_keep")))
    })
}

/// Says, after the method's name, how the starter declares it.
pub fn expected(method: Method) -> String {
    let rest = match method {
        Method::FromCounts => "(counts: &[u64; 256]) -> Self",
        Method::Save => "(&self, out: &mut impl Write) -> io::Result<()>",
        Method::Load => "(input: &mut impl BufRead) -> io::Result<Self>",
        Method::Translate => {
            "(&self, input: &mut BitInputStream, out: &mut impl Write) -> io::Result<()>"
        }
    };
    let name = method.name();
    format!("cannot be called: it must be declared as\n`pub fn {name}{rest}`")
}
