//! Explains which members of a class that compiled cannot be called.

use super::provided;
use crate::model::{CompileFailure, Location, SourceFile, WRONG_SIGNATURE};

/// Each line of `missing` is a part of one declaration in the starter, such as `save(`.
pub fn failure(missing: &str, entry: &SourceFile) -> CompileFailure {
    let starter = provided::starter();
    let expected = missing.lines().filter_map(|member| {
        let (_, line) = declaration(&starter, member)?;
        Some(format!("\n    {}", line.trim_end_matches(" {")))
    });
    let location = missing.lines().find_map(|member| {
        let (line, _) = declaration(entry, member)?;
        let file = entry.path.clone();
        Some(Location { file, line })
    });
    CompileFailure {
        location,
        diagnosis: Some(WRONG_SIGNATURE.into()),
        explanation: Some(format!(
            "Your class compiles, but the grader cannot call it. It expects:{}\n\
             For a part that you have not written, keep the starter's stub: the other parts \
             then earn their marks.",
            String::from_iter(expected)
        )),
        ..CompileFailure::default()
    }
}

/// The number and the text of the first line that seems to declare `member`.
fn declaration<'a>(source: &'a SourceFile, member: &str) -> Option<(u32, &'a str)> {
    let declares = |line: &str| {
        let is_comment = line.starts_with(['/', '*']);
        !is_comment && !line.ends_with([';', '"']) && line.contains(&format!(" {member}"))
    };
    let mut lines = (1..).zip(source.text.lines().map(str::trim));
    lines.find(|(_, line)| declares(line))
}
