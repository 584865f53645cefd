//! The grader's rules for comparing your output with the golden files.

/// What is wrong, if anything.
pub type Verdict = Result<(), String>;

/// How many bytes are shown on each side of a difference.
const CONTEXT: usize = 20;

/// The texts are equal, byte for byte.
pub fn same_text(expected: &[u8], actual: &[u8]) -> Verdict {
    let Some(at) = first_difference(expected, actual) else {
        return Ok(());
    };
    let excerpt = |text: &[u8]| {
        let near = &text[at.saturating_sub(CONTEXT)..text.len().min(at + CONTEXT)];
        format!("\"{}\" ({} bytes in all)", near.escape_ascii(), text.len())
    };
    let (expected, actual) = (excerpt(expected), excerpt(actual));
    Err(format!(
        "The text differs after {at} right bytes.\n  expected {expected}\n  yours    {actual}"
    ))
}

/// The codes have the same lines.
pub fn same_code(golden: &str, saved: &[u8]) -> Verdict {
    let saved = String::from_utf8_lossy(saved);
    let (expected, actual) = (lines(golden), lines(&saved));
    let Some(at) = first_difference(&expected, &actual) else {
        return Ok(());
    };
    Err(format!(
        "Line {} of the saved code differs from the golden .code.\n  expected {}\n  yours    {}",
        at + 1,
        show_line(&expected, at),
        show_line(&actual, at)
    ))
}

/// The saved code is the golden one, or differs from it only in how ties were broken.
pub fn optimal_code(golden: &str, saved: &[u8], counts: &[u64; 256]) -> Verdict {
    if same_code(golden, saved).is_ok() {
        return Ok(());
    }
    let saved = String::from_utf8_lossy(saved);
    let code = leaves(&saved)?;
    for (byte, &count) in counts.iter().enumerate() {
        match (count, code.iter().filter(|leaf| leaf.0 == byte).count()) {
            (0, 0) | (1.., 1) => {}
            (0, _) => return Err(format!("Byte {byte} is listed but never occurs.")),
            (_, 0) => return Err(format!("Byte {byte} occurs but has no path.")),
            _ => return Err(format!("Byte {byte} is listed twice.")),
        }
    }
    // In preorder the paths are sorted, so a prefix stands next to a path that it begins.
    for pair in code.windows(2) {
        let (a, b) = (pair[0].1, pair[1].1);
        if a.starts_with(b) || b.starts_with(a) {
            return Err(format!(
                "One of the paths {a} and {b} is a prefix of the other."
            ));
        }
        if a > b {
            return Err(format!(
                "Path {a} is listed before {b}, which is not preorder."
            ));
        }
    }
    let bits = |&(byte, path): &(usize, &str)| u128::from(counts[byte]) * path.len() as u128;
    let yours: u128 = code.iter().map(bits).sum();
    let best: u128 = leaves(golden)?.iter().map(bits).sum();
    if yours != best {
        return Err(format!(
            "Your code needs {yours} bits, but an optimal one needs {best}."
        ));
    }
    Ok(())
}

/// Each byte of a `.code` file, with its path.
fn leaves(code: &str) -> Result<Vec<(usize, &str)>, String> {
    let lines = lines(code);
    let not_a = |what, at| {
        format!(
            "Line {} should be a {what}, not {}.",
            at + 1,
            show_line(&lines, at)
        )
    };
    let leaf = |at: usize| {
        let byte = lines[at].parse::<u8>().ok();
        let byte = byte.filter(|byte| byte.to_string() == lines[at]);
        let byte = byte.ok_or_else(|| not_a("byte in decimal", at))?;
        match lines.get(at + 1) {
            Some(&path) if !path.is_empty() && path.trim_matches(['0', '1']).is_empty() => {
                Ok((usize::from(byte), path))
            }
            _ => Err(not_a("path", at + 1)),
        }
    };
    (0..lines.len()).step_by(2).map(leaf).collect()
}

/// Line ends, spaces at the end of a line and blank lines at the end do not count.
fn lines(code: &str) -> Vec<&str> {
    let lines = code.trim_ascii_end().lines();
    lines.map(str::trim_ascii_end).collect()
}

fn show_line(lines: &[&str], at: usize) -> String {
    match lines.get(at) {
        Some(line) => format!("\"{:.300}\"", line.escape_debug().to_string()),
        None => "the end of the file".into(),
    }
}

fn first_difference<T: PartialEq>(a: &[T], b: &[T]) -> Option<usize> {
    (0..a.len().max(b.len())).find(|&at| a.get(at) != b.get(at))
}
