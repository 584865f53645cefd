//! Checks the rules in a contained process, under the limits on compiling.
//!
//! That process is the grader's own program, started again with a hidden first argument. It reads
//! one line of JSON with the sources and the rules, and writes one with the broken rules.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, thread};

use anyhow::{Context, Result, anyhow, ensure};

use crate::model::{BrokenRule, Rules, SourceFile};
use crate::sandbox::{Command, End, Limits, Sandbox, trusted};

const ARGUMENT: &str = "--internal-check-rust-rules";

/// Sent before the parsing begins. Without it, a failure is ours.
const READY: &[u8] = b"ready ";

/// How to start the grader's own program.
pub struct RuleChecker {
    program: PathBuf,
    args: Vec<OsString>,
    readable: Vec<PathBuf>,
}

impl RuleChecker {
    pub fn find() -> Result<Self> {
        let program = env::current_exe().context("cannot find the grader's own program")?;
        let name = program.file_name().unwrap_or_default().to_string_lossy();
        let Some(libraries) = program.parent().filter(|_| name.starts_with("ld-linux")) else {
            return Ok(Self {
                readable: trusted::with_libraries(&[&program]),
                args: Vec::new(),
                program,
            });
        };
        // An autograder bundle starts us through its own loader, which lies among its libraries.
        let named = PathBuf::from(env::args_os().next().unwrap_or_default());
        let grader = named
            .canonicalize()
            .context("cannot find the bundled grader")?;
        Ok(Self {
            args: vec![
                "--library-path".into(),
                libraries.into(),
                grader.clone().into(),
            ],
            readable: vec![libraries.into(), grader],
            program,
        })
    }

    /// `answer_type` is the type that the assignment asks for.
    pub fn broken_rules(
        &self,
        sandbox: &Sandbox,
        limits: Limits,
        sources: &[SourceFile],
        answer_type: &str,
        rules: &Rules,
    ) -> Result<Vec<BrokenRule>> {
        let scratch = sandbox.folder()?;
        let mut process = sandbox.start(&Command {
            program: &self.program,
            args: [&self.args[..], &[ARGUMENT.into()]].concat(),
            env: Vec::new(),
            readable: self.readable.iter().collect(),
            scratch: scratch.path(),
            limits,
            limit_address_space: false,
            long_lived: false,
            socket_pair: false,
        })?;
        let mut request = serde_json::to_vec(&(sources, answer_type, rules, limits.stack))?;
        request.push(b'\n');
        let exchange = process.exchange(&request, &limits, |reply| reply.ends_with(b"\n"))?;
        let printed = String::from_utf8_lossy(&exchange.printed);
        let reply = exchange.reply.strip_prefix(READY);
        ensure!(
            reply.is_some() && !matches!(exchange.end, End::Exited(_)),
            "the rules could not be checked ({:?}): {}",
            exchange.end,
            printed.trim()
        );
        match reply.filter(|_| exchange.end == End::Replied) {
            Some(reply) => Ok(serde_json::from_slice(reply)?),
            // It passed a limit or overflowed its stack, so no rule could be decided.
            None => Ok(Vec::new()),
        }
    }
}

/// Does the work of the contained process, if `args` say that this is one.
pub fn serve_if_asked(args: &[OsString]) -> Option<ExitCode> {
    args.get(1).filter(|first| *first == ARGUMENT)?;
    Some(match serve() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            let _ = writeln!(io::stderr(), "{error:#}");
            ExitCode::FAILURE
        }
    })
}

fn serve() -> Result<()> {
    let mut line = String::new();
    io::stdin().read_line(&mut line)?;
    let (sources, answer_type, rules, stack): (Vec<SourceFile>, String, Rules, usize) =
        serde_json::from_str(&line)?;
    let check = move || -> Result<()> {
        let mut out = io::stdout().lock();
        out.write_all(READY)?;
        out.flush()?;
        serde_json::to_writer(&mut out, &super::broken(&sources, &answer_type, &rules))?;
        Ok(writeln!(out)?)
    };
    let checking = thread::Builder::new().stack_size(stack).spawn(check)?;
    checking.join().map_err(|_| anyhow!("it panicked"))?
}
