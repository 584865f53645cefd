//! Times commands, and prints ratios.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

use anyhow::{Result, ensure};

/// The time on the clock that `command` takes. It must succeed.
pub fn seconds(command: &mut Command) -> Result<f64> {
    let started = Instant::now();
    let ran = command.env_remove("LD_LIBRARY_PATH").output()?;
    let seconds = started.elapsed().as_secs_f64();
    let said = String::from_utf8_lossy(&[ran.stdout, ran.stderr].concat()).into_owned();
    ensure!(ran.status.success(), "{command:?} failed:\n{said}");
    Ok(seconds)
}

/// Like [`seconds`], with the most megabytes that the process held, without its children.
/// Where there is no /proc, that is None.
pub fn seconds_and_peak(command: &mut Command) -> Result<(f64, Option<u64>)> {
    let started = Instant::now();
    let quiet = command.stdout(Stdio::null()).stderr(Stdio::null());
    let mut child = quiet.env_remove("LD_LIBRARY_PATH").spawn()?;
    let status_file = format!("/proc/{}/status", child.id());
    let mut peak = None;
    let status = loop {
        peak = peak.max(peak_of(&status_file));
        match child.try_wait()? {
            Some(status) => break status,
            None => thread::sleep(Duration::from_millis(5)),
        }
    };
    ensure!(status.success(), "{command:?} failed");
    Ok((started.elapsed().as_secs_f64(), peak))
}

fn peak_of(status_file: &str) -> Option<u64> {
    let status = fs::read_to_string(status_file).ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim_end_matches("kB").trim().parse::<u64>().ok()? / 1024)
}

/// The median of each of several times. They are measured in turn, so that a machine whose speed
/// drifts affects them alike.
pub fn medians<const N: usize>(
    rounds: usize,
    mut measure: impl FnMut() -> Result<[f64; N]>,
) -> Result<[f64; N]> {
    let all = (0..rounds).map(|_| measure()).collect::<Result<Vec<_>>>()?;
    Ok(std::array::from_fn(|column| {
        let mut times = Vec::from_iter(all.iter().map(|round| round[column]));
        times.sort_by(f64::total_cmp);
        times[rounds / 2]
    }))
}

pub fn print_row(comparison: &str, [first, second]: [f64; 2]) {
    let ratio = first / second;
    println!("| {comparison} | {first:.3} / {second:.3} | {ratio:.2} |");
}
