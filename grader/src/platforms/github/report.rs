//! Renders a log, annotations and a job summary for GitHub Actions.

use crate::report::brief::bounded;
use crate::report::terminal;
use crate::report::view::{Problem, StudentView};
use crate::text::{escape, words};

/// GitHub shows ten annotations of a level for each step, of 4,096 characters each.
const MOST_ANNOTATIONS: usize = 10;
const MOST_ANNOTATION_BYTES: usize = 4_000;
/// Well within the 1 MiB past which GitHub drops a summary.
const MOST_SUMMARY_BYTES: usize = 400_000;

/// The feedback, with workflow commands turned off around it, then the annotations.
pub fn log(view: &StudentView, token: &str) -> String {
    let feedback = terminal::plain(&terminal::feedback(view));
    let mut log = format!("::stop-commands::{token}\n{feedback}::{token}::\n");
    for problem in view.problems.iter().take(MOST_ANNOTATIONS) {
        log += &annotation(view, problem);
    }
    log + &match view.score {
        Some(_) => command("notice", &[("title", "Score")], &view.score_in_words()),
        None => command("error", &[("title", "Not graded")], StudentView::OUR_FAULT),
    }
}

fn annotation(view: &StudentView, problem: &Problem) -> String {
    let example = problem
        .example
        .as_ref()
        .filter(|example| !example.is_symptom);
    let place = example.and_then(|example| example.place.as_ref());
    let own_place = place.filter(|place| place.source.is_some());
    let file = own_place.map_or(view.files.first().copied(), |place| Some(place.file));
    let line = own_place.map(|place| place.line.to_string());

    let mut properties = Vec::new();
    properties.extend(file.map(|file| ("file", file)));
    properties.extend(line.as_deref().map(|line| ("line", line)));
    properties.push(("title", &problem.title));
    let message = bounded(&terminal::problem(problem), MOST_ANNOTATION_BYTES);
    command("error", &properties, message.trim_end())
}

fn command(name: &str, properties: &[(&str, &str)], message: &str) -> String {
    let escape = |text: &str| text.replace('%', "%25").replace('\n', "%0A");
    let property = |(key, value): &(&str, &str)| {
        let value = escape(&escape::line(value));
        format!("{key}={}", value.replace(':', "%3A").replace(',', "%2C"))
    };
    let properties: Vec<_> = properties.iter().map(property).collect();
    let message = escape(&escape::block(message));
    format!("::{name} {}::{message}\n", properties.join(","))
}

pub fn summary(view: &StudentView) -> String {
    markdown(view, MOST_SUMMARY_BYTES)
}

/// The feedback in at most `most_bytes`, with anything of the student's escaped or fenced.
pub fn markdown(view: &StudentView, most_bytes: usize) -> String {
    // There is room for each problem, for the marking, and for the rest.
    let block = |text: &str| fenced(&bounded(text, most_bytes / (MOST_ANNOTATIONS + 6)));
    let mut parts = vec![format!(
        "## {}: {}",
        inline(view.title),
        view.score_in_words()
    )];
    parts.extend(view.late.as_deref().map(inline));
    parts.extend(view.all_clear.map(inline));
    if !view.subtotals.is_empty() {
        let mut table = "| Operation | Points | Cases passed |\n|---|--:|--:|".to_owned();
        for part in &view.subtotals {
            let (operation, passed, cases) = (&part.operation, part.passed, part.cases);
            let points = format!("{} / {}", part.points, part.max_points);
            table += &format!("\n| `{operation}` | {points} | {passed} of {cases} |");
        }
        parts.push(table);
    }
    for (index, problem) in view.problems.iter().take(MOST_ANNOTATIONS).enumerate() {
        let worth = problem.lost.in_words();
        parts.push(format!("### {} (worth {worth})", words::turn(index)));
        parts.push(block(&terminal::problem(problem)));
    }
    if view.problems.len() > MOST_ANNOTATIONS {
        parts.push("There are more failures. Fix these first to see them here.".to_owned());
    }
    let marking = terminal::marking(&view.marking);
    parts.extend((!terminal::plain(&marking).trim().is_empty()).then(|| block(&marking)));
    parts.extend(view.notes.iter().take(20).map(|note| inline(note)));
    if !view.files.is_empty() {
        parts.push(inline(&format!("Graded: {}", view.files.join(", "))));
    }
    let mut text = String::new();
    for part in parts {
        if text.len() + part.len() + 2 <= most_bytes {
            text += &format!("{part}\n\n");
        }
    }
    text.pop();
    text
}

fn inline(text: &str) -> String {
    let mut escaped = String::new();
    for c in escape::shorten(&escape::line(text), 1_000).trim().chars() {
        escaped.extend(c.is_ascii_punctuation().then_some('\\'));
        escaped.push(c);
    }
    escaped
}

/// The fence is longer than any run of backticks inside it.
fn fenced(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max();
    let fence = "`".repeat(longest.unwrap_or(0).max(2) + 1);
    format!("{fence}text\n{}\n{fence}", text.trim_end())
}
