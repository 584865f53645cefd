//! Writes a small check as a Rust test.

use crate::kinds::huffman_code::cases::Check;
use crate::kinds::huffman_code::small_test::{Saved, SmallTest};

const OPTIMAL: &str = r#"let lines: Vec<&str> = saved.lines().collect();
let leaves = lines.chunks(2).map(|leaf| (leaf[0].parse().unwrap(), leaf[1]));
let mut leaves: Vec<(usize, &str)> = leaves.collect();
let in_order = leaves.is_sorted_by(|a, b| a.1 < b.1 && !b.1.starts_with(a.1));
assert!(in_order, "not a prefix code in preorder: {leaves:?}");
leaves.sort();
let bytes: Vec<usize> = leaves.iter().map(|leaf| leaf.0).collect();
let cost: u64 = leaves.iter().map(|leaf| counts[leaf.0] * leaf.1.len() as u64).sum();"#;

pub fn source(check: &Check, exact_ties: bool) -> String {
    let load = |code: &str| format!("let file = {code:?};\n");
    let loaded = "HuffmanCode::load(&mut file.as_bytes()).unwrap()";
    let save = |made: &str| {
        format!(
            "let mut out = Vec::new();\n{made}.save(&mut out).unwrap();\n\
             let saved = String::from_utf8_lossy(&out);\n"
        )
    };
    let body = match SmallTest::of(check, exact_ties) {
        SmallTest::Build(counted, saved) => {
            let set = counted.iter().map(|&(byte, count)| {
                format!(
                    "counts[{byte}] = {count}; // {}\n",
                    huffman::symbol_label(byte.into())
                )
            });
            let bytes: Vec<u8> = counted.iter().map(|&(byte, _)| byte).collect();
            let assertion = match saved {
                Saved::Exactly(code) => {
                    format!("assert_eq!(saved.trim_end(), {:?});", code.trim_end())
                }
                Saved::Costing(cost) => {
                    format!("{OPTIMAL}\nassert_eq!((bytes, cost), (vec!{bytes:?}, {cost}));")
                }
            };
            let (set, save) = (
                String::from_iter(set),
                save("HuffmanCode::from_counts(&counts)"),
            );
            format!("let mut counts = [0_u64; 256];\n{set}{save}{assertion}")
        }
        SmallTest::Load(code) => {
            format!(
                "{}{}assert_eq!(saved.trim_end(), file.trim_end());",
                load(code),
                save(loaded)
            )
        }
        SmallTest::Translate {
            code,
            bits,
            text,
            times,
        } => {
            let text = text.escape_ascii();
            let (bits, assertion) = match times {
                1 => (
                    format!("{bits:?}"),
                    format!("assert_eq!(out, b\"{text}\");"),
                ),
                _ => (
                    format!("&{bits:?}.repeat({times})"),
                    format!("assert!(out == b\"{text}\".repeat({times}));"),
                ),
            };
            format!(
                "{}let mut bits = huffman_support::BitInputStream::from_bits({bits});\n\
                 let mut out = Vec::new();\n\
                 {loaded}.translate(&mut bits, &mut out).unwrap();\n{assertion}",
                load(code)
            )
        }
    };
    let body: String = body.lines().map(|line| format!("    {line}\n")).collect();
    format!(
        "#[test]\nfn smallest_failing_{}() {{\n{body}}}\n",
        check.operation.name()
    )
}
