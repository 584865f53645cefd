//! `cargo run`: checks your code, or compresses and decompresses files with it.

fn main() -> std::process::ExitCode {
    huffman_check::cargo_run()
}
