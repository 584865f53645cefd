//! Writes a small check as a Java program, for a student who has no JUnit.

use huffman_judge::Operation;

use super::bit_form::BitForm;
use crate::kinds::huffman_code::cases::Check;
use crate::kinds::huffman_code::small_test::{Saved, SmallTest};
use crate::model::TestToPaste;

const OPTIMAL: &str = r#"String[] lines = saved.split("\n");
var bytes = new ArrayList<Integer>();
long cost = 0;
for (int i = 1; i < lines.length; i += 2) {
    if (i > 1 && (lines[i].startsWith(lines[i - 2]) || lines[i].compareTo(lines[i - 2]) < 0))
        throw new AssertionError("not a prefix code in preorder:\n" + saved);
    int symbol = Integer.parseInt(lines[i - 1]);
    bytes.add(symbol);
    cost += (long) counts[symbol] * lines[i].length();
}
Collections.sort(bytes);
String actual = bytes + " in " + cost + " bits";"#;

const SAVE: &str = r#"code.save(new PrintStream(out, true, "UTF-8"));
String saved = out.toString("UTF-8").replace("\r", "").stripTrailing();"#;

const PACK: &str = "var packed = new BitOutputStream();
bits.chars().forEach(bit -> packed.writeBit(bit - '0'));
var input = new BitInputStream(packed.finish());";

const TRANSLATE: &str = r#"code.translate(input, new PrintStream(out, true, "UTF-8"));
String actual = out.toString("ISO-8859-1"); // one character for each byte"#;

/// `scanner` is the form of the bits, if `translate` takes a `Scanner`.
pub fn of(check: &Check, exact_ties: bool, scanner: Option<BitForm>) -> TestToPaste {
    let name = match check.operation {
        Operation::Build => "SmallestBuild",
        Operation::Load => "SmallestLoad",
        Operation::Translate => "SmallestTranslate",
        Operation::Reuse => "SmallestReuse",
    };
    let body = body(SmallTest::of(check, exact_ties), scanner);
    let body: String = body.lines().map(|l| format!("        {l}\n")).collect();
    TestToPaste {
        instructions: format!(
            "Save this as {name}.java beside HuffmanCode.java and the provided files, and run \
             `javac {name}.java HuffmanCode.java`, then `java {name}`."
        ),
        code: format!(
            "import java.io.*;\nimport java.util.*;\n\nclass {name} {{\n    \
             public static void main(String[] args) throws Exception {{\n{body}    }}\n}}\n"
        ),
    }
}

fn body(example: SmallTest, scanner: Option<BitForm>) -> String {
    let load = |code: &str| {
        let code = literal(code.as_bytes());
        format!("String file = {code};\nvar code = new HuffmanCode(new Scanner(file));\n")
    };
    let (steps, actual, expected) = match example {
        SmallTest::Build(counted, saved) => {
            let set = counted.iter().map(|&(byte, count)| {
                let label = huffman::symbol_label(byte.into());
                format!("counts[{byte}] = {count}; // {label}\n")
            });
            let steps = format!(
                "int[] counts = new int[256];\n{}\
                 var code = new HuffmanCode(counts.clone());\n{SAVE}",
                String::from_iter(set)
            );
            match saved {
                Saved::Exactly(code) => (steps, "saved", literal(code.trim_end().as_bytes())),
                Saved::Costing(cost) => {
                    let bytes: Vec<u8> = counted.iter().map(|&(byte, _)| byte).collect();
                    let expected = format!("\"{bytes:?} in {cost} bits\"");
                    (format!("{steps}\n{OPTIMAL}"), "actual", expected)
                }
            }
        }
        SmallTest::Load(code) => (load(code) + SAVE, "saved", "file.stripTrailing()".into()),
        SmallTest::Translate {
            code,
            bits,
            text,
            times,
        } => {
            let repeat = match times {
                1 => String::new(),
                _ => format!(".repeat({times})"),
            };
            let input = match scanner {
                None => PACK,
                Some(BitForm::Unseparated) => r#"var input = new Scanner(bits).useDelimiter("");"#,
                Some(BitForm::Lines) => r#"var input = new Scanner(bits.replaceAll(".", "$0\n"));"#,
            };
            let steps = format!(
                "{}String bits = \"{bits}\"{repeat};\n{input}\n{TRANSLATE}",
                load(code)
            );
            (steps, "actual", literal(text) + &repeat)
        }
    };
    format!(
        "var out = new ByteArrayOutputStream();\n{steps}\nString expected = {expected};\n\
         if (!{actual}.equals(expected))\n    \
         throw new AssertionError(\"expected \" + expected + \" but got \" + {actual});\n\
         System.out.println(\"ok\");"
    )
}

/// A string with one character for each byte. Octal, since `\u000a` would end the line.
fn literal(bytes: &[u8]) -> String {
    let escaped = bytes.iter().map(|&byte| match byte {
        b'\n' => "\\n".into(),
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{}\"", String::from_iter(escaped))
}
