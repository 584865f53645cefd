//! `cargo test`: checks your code on the visible cases, by the grader's rules.

fn main() -> std::process::ExitCode {
    huffman_check::cargo_test()
}
