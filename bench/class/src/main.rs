//! Times a grader against a bare call of the compiler, and prints the ratios as Markdown.
//!
//! `class-bench GRADER [GROUP]...` times the binary `GRADER` in the groups that are named, or in
//! all. With `--small`, it only shows that the benchmark works.

mod course;
mod language;
mod timing;

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use course::Course;
use language::{BareCompiler, Language, jdk_tool};
use timing::{medians, print_row, seconds, seconds_and_peak};

struct Sizes {
    class: usize,
    course: usize,
    large_class: usize,
    /// For one answer, and for a class.
    short_rounds: usize,
    long_rounds: usize,
}

const FULL: Sizes = Sizes {
    class: 20,
    course: 300,
    large_class: 1000,
    short_rounds: 9,
    long_rounds: 3,
};

const SMALL: Sizes = Sizes {
    class: 3,
    course: 3,
    large_class: 4,
    short_rounds: 1,
    long_rounds: 1,
};

type Group = fn(&Path, Language, &Sizes) -> Result<()>;

const GROUPS: [(&str, Group, Language); 8] = [
    ("rust", right_answers, Language::Rust),
    ("java", right_answers, Language::Java),
    ("java-handout", java_handout, Language::Java),
    ("rust-faults", faults, Language::Rust),
    ("java-faults", faults, Language::Java),
    ("rust-course", whole_course, Language::Rust),
    ("java-course", whole_course, Language::Java),
    ("regrade", regrade, Language::Rust),
];

fn main() -> Result<()> {
    let (flags, named): (Vec<_>, Vec<_>) =
        env::args().skip(1).partition(|arg| arg.starts_with("--"));
    let usage = "usage: class-bench GRADER [GROUP]... [--small]";
    let (grader, named) = named.split_first().context(usage)?;
    let grader =
        fs::canonicalize(grader).with_context(|| format!("cannot find {grader}; {usage}"))?;
    let known = GROUPS.map(|(name, ..)| name);
    for name in named {
        let groups = known.join(", ");
        ensure!(known.contains(&&**name), "{name} is none of {groups}");
    }
    let is_small = flags.iter().any(|flag| flag == "--small");
    println!("| comparison | seconds | ratio |\n|---|---|---|");
    for (name, group, language) in GROUPS {
        if named.is_empty() || named.iter().any(|wanted| wanted == name) {
            group(&grader, language, if is_small { &SMALL } else { &FULL })?;
        }
    }
    Ok(())
}

fn right_answers(grader: &Path, language: Language, sizes: &Sizes) -> Result<()> {
    let (mut course, bare) = (
        Course::warm(grader, language)?,
        BareCompiler::new(language)?,
    );
    let one = [language.model()];
    let times = medians(sizes.short_rounds, || {
        Ok([course.grade_new(&one, 1, 0)?, bare.compile(&one)?])
    })?;
    print_row(
        &format!("One {language:?} answer / one bare compile"),
        times,
    );

    let class = language.right(sizes.class);
    let [one_job, two_jobs, compiles] = medians(sizes.long_rounds, || {
        let [one_job, two_jobs] = [1, 2].map(|jobs| course.grade_new(&class, jobs, 0));
        Ok([one_job?, two_jobs?, bare.compile(&class)?])
    })?;
    let name = format!("A {language:?} class of {}", sizes.class);
    print_row(
        &format!("{name} / a bare compile of each"),
        [one_job, compiles],
    );
    print_row(&format!("{name}: one job / two jobs"), [one_job, two_jobs]);
    Ok(())
}

fn java_handout(grader: &Path, language: Language, sizes: &Sizes) -> Result<()> {
    let (course, bare) = (Course::new(grader, language)?, BareCompiler::new(language)?);
    seconds(&mut course.grader(&["handout", "p3", "--language=java"]))?;
    let mut edits = 0;
    let mut edit_and_test = || {
        edits += 1;
        let answer = Language::Java.model() + &Language::Java.signature(edits);
        fs::write(course.path("p3/HuffmanCode.java"), &answer)?;
        let mut tests = Command::new(jdk_tool("java"));
        tests
            .arg("tests/RunTests.java")
            .current_dir(course.path("p3"));
        Ok([seconds(&mut tests)?, bare.compile(&[answer])?])
    };
    let [first, _] = edit_and_test()?;
    let [later, compile] = medians(sizes.short_rounds, edit_and_test)?;
    let name = "The Java handout's tests";
    print_row(&format!("{name} / one bare compile"), [later, compile]);
    print_row(
        &format!("{name}, the first time / one bare compile"),
        [first, compile],
    );
    Ok(())
}

/// The same class twice, once with a mistake in every third answer.
fn faults(grader: &Path, language: Language, sizes: &Sizes) -> Result<()> {
    let mut course = Course::warm(grader, language)?;
    let faulty = sizes.class.div_ceil(3);
    let right = vec![language.model(); 3 * faulty];
    let mut mixed = right.clone();
    for number in 0..faulty {
        mixed[3 * number] = language.faulty(number)?;
    }
    let [with_faults, without] = medians(sizes.long_rounds, || {
        Ok([
            course.grade_new(&mixed, 1, faulty)?,
            course.grade_new(&right, 1, 0)?,
        ])
    })?;
    let name = format!("A {language:?} class of {}", right.len());
    print_row(
        &format!("{name}: a third faulty / all right"),
        [with_faults, without],
    );
    print_row(
        &format!("{name}: explaining one fault / grading one right answer"),
        [
            (with_faults - without) / faulty as f64,
            without / right.len() as f64,
        ],
    );
    Ok(())
}

/// As a teacher meets it: an empty cache, two jobs, and a mistake in every third answer.
fn whole_course(grader: &Path, language: Language, sizes: &Sizes) -> Result<()> {
    let (size, mut course) = (sizes.course, Course::new(grader, language)?);
    let mut class = language.right(size);
    for number in 0..size / 3 {
        class[3 * number] = language.faulty(number)?;
    }
    let first = course.grade_new(&class, 2, size / 3)?;
    let again = seconds(&mut course.grading(2))?;
    let name = format!("A {language:?} class of {size}: the first run / an unchanged regrade");
    print_row(&name, [first, again]);
    Ok(())
}

fn regrade(grader: &Path, language: Language, sizes: &Sizes) -> Result<()> {
    let size = sizes.large_class;
    let mut course = Course::new(grader, language)?;
    course.hand_in(&language.right(size))?;
    let (cold, cold_peak) = seconds_and_peak(&mut course.grading(2))?;

    // Three times: some students get a mark, and one hands in again.
    for round in 0..3 {
        let mut mark = course.grader(&["mark", "--reason", "Agreed in class", "--adjust=-1"]);
        seconds(mark.args((round..size).step_by(30).map(Course::id)))?;
        course.hand_in_one(round, &language.model())?;
        seconds(&mut course.grading(2))?;
    }
    let mut peak = None;
    let [again] = medians(sizes.long_rounds, || {
        let (seconds, megabytes) = seconds_and_peak(&mut course.grading(2))?;
        peak = peak.max(megabytes);
        Ok([seconds])
    })?;
    course.expect_scores(size, 0)?;
    let name = format!("A Rust class of {size}: the cold run / an unchanged regrade");
    print_row(&name, [cold, again]);
    if let (Some(cold), Some(again)) = (cold_peak, peak) {
        println!("\nPeak memory: {cold} MB in the cold run, and {again} MB in a regrade.");
    }
    Ok(())
}
