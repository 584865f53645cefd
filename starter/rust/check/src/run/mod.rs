//! Gives each run a process of its own, as the grader does, so that a crash or an endless loop
//! fails that run alone. The child process is this same program.

mod child;
mod frames;
mod limits;

use std::io::{self, Read};
use std::path::PathBuf;
use std::process::{self, Command, ExitStatus, Stdio};
use std::{env, fs};

use huffman_judge::{CrashKind, Ending, Input, LARGE_TEXT, Operation, Outcome};

use crate::declarations;
use crate::settings::{CPU_SECONDS, LARGE_CPU_SECONDS, MEMORY_MB, OUTPUT_MB, STACK_MB};
pub use child::serve_if_asked;

/// Printing costs no points, so a run that prints more than this is made again with no console.
const MOST_PRINTED: u64 = 256 << 10;

/// The exit status of a child that could not write its reply.
const CANNOT_REPLY: i32 = 114;

/// What a run did, with the words that the judge has no use for.
#[derive(Clone, Default)]
pub struct Ran {
    pub outcome: Outcome,
    /// Follows the name of the method. Empty if every call returned.
    pub message: String,
    pub location: Option<String>,
}

/// Whether to run everything in this process, where a debugger can follow it.
pub fn is_in_process() -> bool {
    env::var_os("HUFFMAN_IN_PROCESS").is_some()
}

/// Starts runs. It passes their requests and replies through a folder under target/.
pub struct Launcher {
    folder: PathBuf,
}

impl Launcher {
    pub fn new() -> io::Result<Self> {
        let folder = env::current_exe()?.with_file_name(format!("runs-{}", process::id()));
        fs::remove_dir_all(&folder).ok();
        fs::create_dir(&folder)?;
        Ok(Self { folder })
    }

    pub fn run(&self, operation: Operation, input: &Input) -> io::Result<Ran> {
        if let Some(method) = declarations::uncallable_in(operation) {
            let mut ran = Ran::default();
            ran.end(Ending::Uncallable(method), declarations::expected(method));
            return Ok(ran);
        }
        if is_in_process() {
            self.write_request(operation, input)?;
            child::serve(&self.folder, operation, None);
            return Ok(self.read_reply().0);
        }

        let (console, pipe) = io::pipe()?;
        let mut child = (self.command(operation, input)?)
            .stdout(pipe.try_clone()?)
            .stderr(pipe)
            .spawn()?;
        let mut printed = Vec::new();
        let mut console = console.take(MOST_PRINTED);
        console.read_to_end(&mut printed)?;
        let prints_much = console.limit() == 0;
        if prints_much {
            child.kill()?;
            child.wait()?;
            self.read_reply();
            child = (self.command(operation, input)?)
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()?;
        }
        let status = child.wait()?;

        let (mut ran, has_ended) = self.read_reply();
        let last_words = find(&printed, b"\nthread 'your code'");
        printed.truncate(last_words.unwrap_or(printed.len()));
        if !has_ended {
            let (ending, message) = sudden_end(status, last_words.is_some() || prints_much)?;
            ran.end(ending, message);
        }
        ran.outcome.printed = printed;
        ran.outcome.was_printing = prints_much && ran.outcome.ending == Ending::Timeout;
        Ok(ran)
    }

    /// Writes the request, and returns the command that answers it.
    fn command(&self, operation: Operation, input: &Input) -> io::Result<Command> {
        self.write_request(operation, input)?;
        let seconds = if operation.translates() && input.text().len() >= LARGE_TEXT {
            LARGE_CPU_SECONDS
        } else {
            CPU_SECONDS
        };
        let mut command = Command::new(env::current_exe()?);
        command.arg(child::ONE_RUN).arg(&self.folder);
        command.args([operation.name(), &seconds.to_string()]);
        // As in the grader, a file that one run writes is not there for the next.
        let empty = self.folder.join("empty");
        fs::remove_dir_all(&empty).ok();
        fs::create_dir_all(&empty)?;
        command.current_dir(empty).stdin(Stdio::null());
        Ok(command)
    }

    fn write_request(&self, operation: Operation, input: &Input) -> io::Result<()> {
        let file = self.folder.join(child::REQUEST);
        let counts = (0..=u8::MAX).flat_map(|byte| input.count(byte).to_be_bytes());
        frames::append(&file, frames::COUNTS, &Vec::from_iter(counts))?;
        frames::append(&file, frames::CODE, input.code_file().as_bytes())?;
        match operation {
            Operation::Build | Operation::Load => Ok(()),
            Operation::Translate => frames::append(&file, frames::MESSAGE, input.bits().as_bytes()),
            Operation::Reuse => frames::append(&file, frames::MESSAGE, input.text()),
        }
    }

    /// The reply, and whether it says how the run ended.
    fn read_reply(&self) -> (Ran, bool) {
        let mut ran = Ran::default();
        for (tag, bytes) in frames::take(&self.folder.join(child::REPLY)) {
            let text = String::from_utf8_lossy(&bytes).into_owned();
            match tag {
                frames::CONSTRUCTED => ran.outcome.constructed = true,
                frames::EARLIER => ran.outcome.earlier.push(bytes),
                frames::OUTPUT => ran.outcome.output = bytes,
                frames::LOCATION => ran.location = Some(text).filter(|at| at.starts_with("src")),
                frames::CRASHED => ran.end(Ending::Crashed(CrashKind::of_message(&text)), text),
                frames::TIMEOUT => ran.end(Ending::Timeout, text),
                frames::TOO_MUCH_OUTPUT => {
                    let message = format!("wrote more than {OUTPUT_MB} MB, and was stopped.");
                    ran.end(Ending::TooMuchOutput, message);
                }
                _ => {}
            }
            if tag == frames::RETURNED || ran.outcome.ending != Ending::Returned {
                return (ran, true);
            }
        }
        (ran, false)
    }
}

impl Drop for Launcher {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.folder).ok();
    }
}

impl Ran {
    fn end(&mut self, ending: Ending, message: String) {
        (self.outcome.ending, self.message) = (ending, message);
    }
}

/// Why a child ended before it could reply.
fn sudden_end(status: ExitStatus, may_have_overflowed: bool) -> io::Result<(Ending, String)> {
    let crash = |kind, message: String| (Ending::Crashed(kind), message);
    Ok(match status.code() {
        Some(CANNOT_REPLY) => return Err(io::Error::other("a file could not be written")),
        Some(limits::OUT_OF_MEMORY) => {
            let message = format!("needed more than {MEMORY_MB} MB of memory.");
            (Ending::OutOfMemory, message)
        }
        Some(0..) => crash(CrashKind::Exit, "ended the whole program.".into()),
        _ if may_have_overflowed => {
            let message = format!("overflowed its stack of {STACK_MB} MB.");
            crash(CrashKind::StackOverflow, message)
        }
        _ => crash(CrashKind::Other, format!("was stopped ({status}).")),
    })
}

fn find(bytes: &[u8], part: &[u8]) -> Option<usize> {
    bytes.windows(part.len()).rposition(|window| window == part)
}
