//! Asks the compiler which calls in src/calls.rs fit your code, and switches the others off.
//!
//! So a method that is missing, private or declared differently fails only the tests that
//! call it, as in the grader. The other tests still compile and run.

use std::process::{Command, Output};
use std::{env, fs};

/// The names that src/calls.rs gives to `call!`.
const CALLS: [&str; 6] = [
    "from_counts",
    "save",
    "load",
    "translate",
    "save_and_keep",
    "translate_and_keep",
];

/// The compiler's errors for a crate that it cannot find.
const UNKNOWN_CRATE: [&str; 3] = ["[E0432]", "[E0433]", "[E0463]"];

fn main() {
    for input in ["../src", "../Cargo.toml", "../support/src", "src/calls.rs"] {
        println!("cargo::rerun-if-changed={input}");
    }
    println!("cargo::rustc-check-cfg=cfg(cannot_call, values(any()))");

    compile("huffman_support", "support/src/lib.rs", "2024", &[]);
    let answer = compile("huffman_code", "src/lib.rs", &edition(), &[]);
    let mut switched_off = Vec::new();
    if answer.status.success() && !calls_compile(&[]) {
        let others = |call| CALLS.into_iter().filter(move |&other| other != call);
        let fails_alone = |&call: &&'static str| !calls_compile(&Vec::from_iter(others(call)));
        switched_off.extend(CALLS.into_iter().filter(fails_alone));
    }
    for call in &switched_off {
        println!("cargo::rustc-cfg=cannot_call=\"{call}\"");
    }
    println!("cargo::rustc-env=CANNOT_CALL={}", switched_off.join(","));

    // Cargo reports ordinary errors itself. This one matters only if cargo does compile the
    // code, which means that the code needs a crate that the grader does not have.
    let errors = String::from_utf8_lossy(&answer.stderr);
    let is_about_a_crate = |line: &&str| UNKNOWN_CRATE.iter().any(|code| line.contains(code));
    let error = errors.lines().find(is_about_a_crate).unwrap_or_default();
    println!("cargo::rustc-env=OUTSIDE_CRATE={error}");
}

fn calls_compile(switched_off: &[&str]) -> bool {
    let compiled = compile("calls", "check/src/calls.rs", "2024", switched_off);
    compiled.status.success()
}

/// Type-checks one crate. It may use the crates that were checked before it.
fn compile(name: &str, root: &str, edition: &str, switched_off: &[&str]) -> Output {
    let out = env::var("OUT_DIR").expect("cargo sets OUT_DIR");
    let home = env::current_dir().expect("cargo starts us in check/");
    let mut rustc = Command::new(env::var_os("RUSTC").expect("cargo sets RUSTC"));
    rustc
        .current_dir("..")
        .env("CARGO_MANIFEST_DIR", home.join(".."))
        .env("CARGO_CRATE_NAME", name)
        .args([root, "--crate-name", name, "--edition", edition])
        .args(["--crate-type=lib", "--emit=metadata", "--cap-lints=allow"])
        .args(["--error-format=short", "--out-dir", &out, "-L", &out]);
    let crates = ["huffman_support", "huffman_code"].into_iter();
    for earlier in crates.take_while(|&other| other != name) {
        rustc.args(["--extern", earlier]);
    }
    for call in switched_off {
        rustc.arg(format!("--cfg=cannot_call=\"{call}\""));
    }
    rustc.output().expect("cargo has just run this compiler")
}

/// The edition in your Cargo.toml.
fn edition() -> String {
    let manifest = fs::read_to_string("../Cargo.toml").unwrap_or_default();
    let mut lines = manifest.lines().map(str::trim);
    let value = lines.find_map(|line| line.strip_prefix("edition")?.split(['"', '\'']).nth(1));
    value.unwrap_or("2024").into()
}
