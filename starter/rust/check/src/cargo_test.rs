//! Reports the tests in the form of `cargo test`, and takes its usual options.
//!
//! Rust's own test runner would repeat one mistake for every test that it fails.

use crate::cases::{self, Test};
use crate::results::Results;
use crate::{Result, screen};

/// The options that are followed by a value. Only `--skip` has any effect.
const WITH_VALUE: [&str; 6] = [
    "--skip",
    "--test-threads",
    "--color",
    "--format",
    "--logfile",
    "-Z",
];

#[derive(Default)]
struct Options {
    names: Vec<String>,
    skipped: Vec<String>,
    flags: Vec<String>,
}

impl Options {
    fn parse(args: Vec<String>) -> Self {
        let mut options = Self::default();
        let mut args = args.into_iter();
        while let Some(arg) = args.next() {
            if let Some(name) = arg.strip_prefix("--skip=") {
                options.skipped.push(name.into());
            } else if WITH_VALUE.contains(&&*arg) {
                let value = args.next().filter(|_| arg == "--skip");
                options.skipped.extend(value);
            } else if arg.starts_with('-') {
                options.flags.push(arg);
            } else {
                options.names.push(arg);
            }
        }
        options
    }

    fn has(&self, flags: &[&str]) -> bool {
        self.flags.iter().any(|flag| flags.contains(&&**flag))
    }

    fn chooses(&self, test: &Test) -> bool {
        let matches = |name: &String| match self.has(&["--exact"]) {
            true => [test.name(), test.long_name()].contains(name),
            false => test.matches(name),
        };
        (self.names.is_empty() || self.names.iter().any(matches))
            && !self.skipped.iter().any(matches)
            && !self.has(&["--ignored"])
    }
}

/// Whether every chosen test passed.
pub fn run(args: Vec<String>) -> Result<bool> {
    let options = Options::parse(args);
    let tests = cases::tests()?;
    let chosen = Vec::from_iter(tests.iter().filter(|test| options.chooses(test)));
    if options.has(&["--list"]) {
        let lines = chosen.iter().map(|test| test.long_name() + ": test\n");
        screen::show(&String::from_iter(lines));
        return Ok(true);
    }
    let (all, left_out) = (chosen.len(), tests.len() - chosen.len());
    let noun = if all == 1 { "test" } else { "tests" };
    screen::show(&format!("\nrunning {all} {noun}\n"));

    let started = std::time::Instant::now();
    let results = Results::of(tests, |test| options.chooses(test))?;
    let verdict = |passed| if passed { "ok" } else { "FAILED" };
    let mut text = String::new();
    for row in &results.rows {
        if !options.has(&["-q", "--quiet"]) {
            let name = row.test.long_name();
            text += &format!("test {name} ... {}\n", verdict(row.passed()));
        }
        if options.has(&["--nocapture", "--no-capture", "--show-output"]) {
            text.extend(row.run.iter().map(|run| screen::printed(run, usize::MAX)));
        }
    }
    text += &screen::given_up(&results);
    text += &screen::next_step(&results);
    for (place, index) in results.faults_to_fix().skip(1).enumerate() {
        let headline = results.faults[index].headline(huffman_judge::Method::name);
        text += if place == 0 { "\n" } else { "" };
        text += &format!("After that: {headline}\n");
    }
    text += &screen::remark(&results);
    let (passed, seconds) = (results.passed(), started.elapsed().as_secs_f64());
    text += &format!(
        "\ntest result: {}. {passed} passed; {} failed; 0 ignored; 0 measured; \
         {left_out} filtered out; finished in {seconds:.2}s\n\n",
        verdict(results.all_passed()),
        all - passed
    );
    screen::show(&text);
    Ok(results.all_passed())
}
