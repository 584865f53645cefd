//! Gives each test a process of its own, as the grader does, so that a crash or an endless
//! loop fails that test alone. The child is this same program, told to run one test.

use std::io::{self, BufRead, BufReader, Read};
use std::process::{self, Command, Stdio};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use crate::rules::Verdict;
use crate::settings::{MEMORY_MB, STACK_MB};

const IN_PROCESS: &str = "HUFFMAN_IN_PROCESS";
/// Set in the child: the file for its verdict, which stays empty on a pass.
const VERDICT_FILE: &str = "HUFFMAN_VERDICT_FILE";
/// Parts the test framework's own output from what your code prints.
const START: &str = "-- start --";
/// How many bytes are kept from each end of what your code prints.
const PRINTS_SHOWN: usize = 800;

/// Runs `check`, which is the body of the test called `name`.
pub fn isolate(
    name: &str,
    cpu_seconds: f64,
    check: impl FnOnce() -> Verdict + Send + 'static,
) -> Verdict {
    if let Some(file) = env::var_os(VERDICT_FILE) {
        println!("{START}");
        let failure = on_limited_stack(check).err().unwrap_or_default();
        fs::write(file, failure).expect("the temporary folder is writable");
        process::exit(0);
    }
    if env::var_os(IN_PROCESS).is_some() {
        return on_limited_stack(check);
    }
    in_child(name, cpu_seconds)
        .unwrap_or_else(|error| Err(format!("Cannot run the test: {error}. Try {IN_PROCESS}=1.")))
}

fn on_limited_stack(check: impl FnOnce() -> Verdict + Send + 'static) -> Verdict {
    let builder = thread::Builder::new().name("your code".into());
    let thread = builder.stack_size(STACK_MB << 20).spawn(check);
    let ended = thread.expect("a thread can be started").join();
    ended.unwrap_or_else(|_| Err("Your code panicked.".into()))
}

fn in_child(name: &str, cpu_seconds: f64) -> io::Result<Verdict> {
    let file = format!("huffman-{}-{:?}", process::id(), thread::current().id());
    let file = env::temp_dir().join(file);
    let (prints, pipe) = io::pipe()?;
    let mut child = Command::new(env::current_exe()?)
        .args([name, "--exact", "--nocapture"])
        .env(VERDICT_FILE, &file)
        .env("RUST_BACKTRACE", "0")
        .stdin(Stdio::null())
        .stdout(pipe.try_clone()?)
        .stderr(pipe)
        .spawn()?;

    let printed = AtomicU64::new(0);
    let started = Instant::now();
    // The grader counts processor time. This is time on the clock, so it is more generous,
    // and more so for debug prints, which are slow on some machines.
    let patience = || cpu_seconds * if printed.load(Relaxed) > 0 { 6.0 } else { 2.0 } + 1.0;
    let (stopped, prints) = thread::scope(|scope| -> io::Result<_> {
        let prints = scope.spawn(|| ends_of(prints, &printed));
        let mut stopped = false;
        while child.try_wait()?.is_none() {
            if started.elapsed().as_secs_f64() > patience() {
                child.kill()?;
                stopped = true;
            }
            thread::sleep(Duration::from_millis(5));
        }
        Ok((stopped, prints.join().expect("reading does not panic")?))
    })?;

    let verdict = fs::read_to_string(&file);
    fs::remove_file(&file).ok();
    let failure = match verdict {
        _ if stopped => format!(
            "Stopped after {} s (the grader allows {cpu_seconds} s). \
             Look for a loop that never ends.",
            patience()
        ),
        Ok(failure) if failure.is_empty() => {
            // Shown by `cargo test -- --nocapture`.
            print!("{prints}");
            return Ok(Ok(()));
        }
        Ok(failure) => failure,
        Err(_) => why_it_ended(&prints),
    };
    Ok(Err(format!("{failure}\n{prints}")))
}

fn why_it_ended(prints: &str) -> String {
    if prints.contains("has overflowed its stack") {
        format!(
            "Your code overflowed its {STACK_MB} MB stack. \
             Look for recursion that never ends, or that goes deeper with every bit."
        )
    } else if prints.contains("memory allocation of") {
        format!("Your code needed over {MEMORY_MB} MB. Look for a loop that never ends.")
    } else {
        "The program ended before your method returned. Do not call exit().".into()
    }
}

/// Reads all that the child prints, counting it, and returns its beginning and end, indented.
fn ends_of(prints: impl Read, printed: &AtomicU64) -> io::Result<String> {
    let mut prints = BufReader::new(prints);
    let mut lines = prints.by_ref().lines().map_while(Result::ok);
    lines.find(|line| line.ends_with(START));

    let (mut kept, mut chunk) = (Vec::new(), [0; 8192]);
    while let size @ 1.. = prints.read(&mut chunk)? {
        printed.fetch_add(size as u64, Relaxed);
        kept.extend_from_slice(&chunk[..size]);
        if kept.len() > 2 * PRINTS_SHOWN {
            kept.drain(PRINTS_SHOWN..kept.len() - PRINTS_SHOWN);
        }
    }
    if let left_out @ 1.. = printed.load(Relaxed) - kept.len() as u64 {
        let gap = format!("\n... {left_out} bytes left out ...\n");
        kept.splice(PRINTS_SHOWN..PRINTS_SHOWN, gap.bytes());
    }
    let shown = String::from_utf8_lossy(&kept);
    let lines = shown.lines();
    Ok(lines
        .filter(|line| !line.is_empty() && !line.contains("RUST_BACKTRACE"))
        .map(|line| format!("  | {}\n", line.replace(char::is_control, " ")))
        .collect())
}
