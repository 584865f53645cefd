//! Puts the results into words.

use std::io::{self, Write};

use huffman_judge::{DIAGNOSES, Fault, Method, Operation, Run};

use crate::results::{Results, Row};

const WIDTH: usize = 96;
const PRINTED_LINES: usize = 4;

/// Prints `text`. It is no error if nobody reads it, as with `| head`.
pub fn show(text: &str) {
    io::stdout().write_all(text.as_bytes()).ok();
}

/// The one screen of `check`.
pub fn whole(results: &Results) -> String {
    let (passed, all) = (results.passed(), results.rows.len());
    let mut text = String::new();
    if !results.is_partial {
        for (number, method) in (1..).zip(Method::ALL) {
            let (name, progress) = (method.name(), progress(results, method));
            text += &format!("  {number}. {name:<12} {progress}\n");
        }
        text += "\n";
    }
    let tallies = Operation::ALL.into_iter().filter_map(|operation| {
        let rows = results.rows.iter();
        let rows: Vec<_> = rows.filter(|row| row.test.operation == operation).collect();
        let passed = rows.iter().filter(|row| row.passed()).count();
        let name = operation.name();
        (!rows.is_empty()).then(|| format!("{name} {passed} of {}", rows.len()))
    });
    let which = if results.is_partial {
        "Chosen"
    } else {
        "Visible"
    };
    let tallies = Vec::from_iter(tallies).join(", ");
    let failed = all - passed;
    text += &format!("{which} tests: {passed} passed, {failed} failed ({tallies})\n");
    text += &given_up(results);
    text += &next_step(results);
    if results.all_passed() && !results.is_partial {
        text += "\nEvery visible test passes. The grader also has hidden cases.\n";
    }
    text + &remark(results)
}

fn progress(results: &Results, method: Method) -> String {
    if let Some(at) = (results.faults.iter()).position(|fault| fault.method == Some(method)) {
        let is_stub = is_stub(&results.faults[at]);
        let state = if is_stub {
            "not written yet"
        } else {
            "has a mistake"
        };
        return format!("{state}{}", if at == 0 { "  <- next" } else { "" });
    }
    let rows = results.rows.iter();
    let mut callers = rows.filter(|row| row.test.operation.calls().contains(&method));
    let is_in_doubt = [Method::FromCounts, Method::Save].contains(&method)
        && results.faults.iter().any(|fault| fault.method.is_none());
    let has_worked = callers.any(|row| row.passed() && row.test.input.has_work(row.test.operation));
    match (is_in_doubt, has_worked) {
        (true, _) => "may have a mistake".into(),
        (false, true) => "works so far".into(),
        (false, false) => "cannot be tested until another method works".into(),
    }
}

fn is_stub(fault: &Fault) -> bool {
    (fault.diagnosis).is_some_and(|diagnosis| diagnosis.id == "not-implemented")
}

/// Says so if some tests were not run.
pub fn given_up(results: &Results) -> String {
    match results.rows.iter().filter(|row| row.run.is_none()).count() {
        0 => String::new(),
        skipped => format!(
            "{skipped} of them were not run, because their operation ran out of time on three cases.\n"
        ),
    }
}

/// The one thing to fix next, with a small input that shows it.
pub fn next_step(results: &Results) -> String {
    let Some(index) = results.faults_to_fix().next() else {
        return String::new();
    };
    let fault = &results.faults[index];
    if is_stub(fault) && results.passed() == 0 && fault.method == Some(Method::FromCounts) {
        return format!(
            "\nBegin here: {}\n  Open src/lib.rs, and replace the `todo!()` in `from_counts` with \
             your own code.\n  Then write `save`, and the `build` tests can pass.\n{}",
            fault.headline(Method::name),
            reading(fault.section())
        );
    }
    let mut text = advice("Fix next", fault);
    let size = |run: &Run| run.input.size(run.operation);
    let failed = results.failed_by(index);
    let smallest = failed.filter_map(|row: &Row| Some((row.test.name(), row.run.as_ref()?)));
    // The first operation shows a mistake most directly.
    let smallest = smallest.min_by_key(|(_, run)| (run.operation, size(run)));
    let mut shown = fault.example.as_ref();
    if let Some((name, run)) = smallest {
        text += &format!("\nSmallest failing case: {name}\n");
        let is_plainer = |probe: &&Run| 2 * size(probe) < size(run) || !fault.is_shown_by(run);
        shown = shown.filter(|probe| probe.input != run.input && !results.is_partial);
        shown = shown.filter(is_plainer);
        if shown.is_some() {
            text += "The mistake is easier to see on this input:\n";
        }
        shown = shown.or(Some(run));
    } else if shown.is_some() {
        text += "\nIt fails on this input:\n";
    }
    text + &shown.map(|run| example(results, run)).unwrap_or_default()
}

/// A mistake that costs no points. It waits until the tests pass.
pub fn remark(results: &Results) -> String {
    let Some(fault) = results.remark.as_ref().filter(|_| results.all_passed()) else {
        return String::new();
    };
    let shown = fault.example.as_ref().map(|run| example(results, run));
    advice("Remark (it costs no points)", fault)
        + "\nOne built code was saved, used for two translations, and saved again:\n"
        + &shown.unwrap_or_default()
}

/// Why nothing is run when the code needs a crate that the grader does not have.
pub fn outside_crate(error: &str) -> String {
    let mut diagnoses = DIAGNOSES.iter();
    let words = diagnoses.find(|diagnosis| diagnosis.id == "outside-crate");
    let words = words.expect("the judge has this diagnosis");
    let (title, hint) = (words.title, words.hint);
    format!("{title}, so the grader could not compile it.\n  {error}\n  {hint}")
}

fn advice(label: &str, fault: &Fault) -> String {
    let headline = fault.headline(Method::name);
    let (hint, reading) = (wrapped(fault.hint()), reading(fault.section()));
    format!("\n{label}: {headline}\n{hint}{reading}")
}

fn reading(section: &str) -> String {
    format!("  Read \"{section}\" in README.md.\n")
}

/// What `run` was given, and what went wrong.
fn example(results: &Results, run: &Run) -> String {
    let mut text = wrapped(&run.input.describe(run.operation));
    let details = results.details(run);
    if let Some(difference) = run.difference() {
        let expected = match run.operation {
            Operation::Build | Operation::Load => Some(run.input.code_file().into_bytes()),
            Operation::Translate => Some(run.input.text().to_vec()),
            Operation::Reuse => None,
        };
        if let Some(expected) = expected {
            let is_one_of_many = run.operation.saves_built_code() && !crate::settings::EXACT_TIES;
            let label = if is_one_of_many {
                "one right answer:"
            } else {
                "expected:"
            };
            let [expected, actual] = excerpts([&expected, &run.outcome.output]);
            let width = label.len();
            text += &format!("  {label} {expected}\n  {:width$} {actual}\n", "yours:");
        }
        text += &wrapped(&difference);
    } else if let Some(details) = details {
        let message: String = details.message.chars().take(300).collect();
        text += &wrapped(&format!("`{}` {message}", run.last_method().name()));
        text.extend(details.location.iter().map(|at| format!("  at {at}\n")));
    }
    let printed = printed(run, PRINTED_LINES);
    if !printed.is_empty() {
        text += &format!("  Your code printed:\n{printed}");
    }
    text
}

/// Two outputs in quotes, from a little before their first difference.
fn excerpts(outputs: [&[u8]; 2]) -> [String; 2] {
    const SHOWN: usize = 40;
    let same = outputs[0]
        .iter()
        .zip(outputs[1])
        .take_while(|(a, b)| a == b);
    let start = same.count().saturating_sub(SHOWN / 2);
    outputs.map(|output| {
        let end = output.len().min(start + SHOWN);
        let dots = |is_cut| if is_cut { "..." } else { "" };
        let (before, after) = (dots(start > 0), dots(end < output.len()));
        format!("{before}\"{}\"{after}", output[start..end].escape_ascii())
    })
}

/// The first lines that `run` printed on the console.
pub fn printed(run: &Run, most_lines: usize) -> String {
    let printed = String::from_utf8_lossy(&run.outcome.printed);
    let mut lines = printed.lines();
    let line = |line: &str| format!("  | {:.WIDTH$}\n", line.replace(char::is_control, " "));
    let shown = String::from_iter(lines.by_ref().take(most_lines).map(line));
    shown + lines.next().map_or("", |_| "  | ...\n")
}

/// `text`, indented, with its long lines broken between words.
fn wrapped(text: &str) -> String {
    let mut wrapped = String::new();
    for line in text.lines() {
        let mut length = 0;
        for word in line.split(' ') {
            if length > 0 && length + word.len() > WIDTH {
                (wrapped, length) = (wrapped + "\n", 0);
            }
            wrapped += if length == 0 { "  " } else { " " };
            wrapped += &word.replace(char::is_control, " ");
            length += word.len() + 1;
        }
        wrapped += "\n";
    }
    wrapped
}
