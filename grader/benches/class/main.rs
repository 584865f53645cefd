//! Times the grader beside the plain ways to do its job, and prints the ratios as Markdown.
//!
//! `cargo bench -p grader -- [rust] [java] [scale]` runs the parts named, or all three.

#![allow(
    clippy::disallowed_methods,
    reason = "a benchmark starts what it times"
)]

mod class;

use std::env;

use anyhow::Result;

use class::{Class, JAVA, RUST};

const CLASS_SIZE: usize = 50;

fn main() -> Result<()> {
    let parts: Vec<_> = env::args().skip(1).filter(|arg| arg != "--bench").collect();
    let wanted = |part: &str| parts.is_empty() || parts.iter().any(|named| named == part);
    println!("| comparison | seconds | ratio | target |\n|---|---|---|---|");
    if wanted("rust") {
        rust()?;
    }
    if wanted("java") {
        java()?;
    }
    if wanted("scale") {
        scale()?;
    }
    Ok(())
}

fn row(comparison: &str, slow: f64, fast: f64, target: &str) {
    println!(
        "| {comparison} | {slow:.2} / {fast:.2} | {:.1} | {target} |",
        slow / fast
    );
}

fn rust() -> Result<()> {
    let class = Class::new(&RUST, CLASS_SIZE)?;
    let mut cold = Vec::new();
    for jobs in [1, 2] {
        let baseline = class.baseline(jobs)?;
        cold.push(median(|| Ok(class.grade_cold(jobs)?.seconds))?);
        row(
            &format!("Rust, `--jobs {jobs}`: `cargo test` / grader"),
            baseline,
            cold[jobs - 1],
            "5 or more",
        );
    }
    row("Rust: one job / two jobs", cold[0], cold[1], "1.7 or more");
    let again = median(|| Ok(class.grade(2)?.seconds))?;
    row(
        "Rust: cold run / unchanged regrade",
        cold[1],
        again,
        "20 or more",
    );
    Ok(())
}

fn java() -> Result<()> {
    let class = Class::new(&JAVA, CLASS_SIZE)?;
    for jobs in [1, 2] {
        let baseline = class.baseline(jobs)?;
        let cold = median(|| Ok(class.grade_cold(jobs)?.seconds))?;
        row(
            &format!("Java, `--jobs {jobs}`: `javac` and `java` / grader"),
            baseline,
            cold,
            "3 or more",
        );
    }
    Ok(())
}

fn scale() -> Result<()> {
    let small = Class::new(&RUST, 100)?.grade_cold(2)?;
    let large = Class::new(&RUST, 1000)?.grade_cold(2)?;
    row(
        "Rust: 1,000 submissions / 100",
        large.seconds,
        small.seconds,
        "11 or less",
    );
    if let Some(megabytes) = large.peak_megabytes {
        println!("\nThe grader's own peak memory for 1,000: {megabytes} MB (target: under 200).");
    }
    Ok(())
}

/// Of three.
fn median(measure: impl Fn() -> Result<f64>) -> Result<f64> {
    let mut seconds = [measure()?, measure()?, measure()?];
    seconds.sort_by(f64::total_cmp);
    Ok(seconds[1])
}
