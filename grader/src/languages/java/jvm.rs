//! A driver's jar, prepared once a run, and how to start a JVM with it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Context, Result, anyhow, bail};

use super::jdk::{self, Jdk};
use crate::languages::{frames, prebuilt};
use crate::sandbox::{Command, End, Exchange, Folder, Limits, Process, Sandbox};

/// The driver. With the argument `compile`, it must serve as the compiler.
pub const JAR: &str = "driver.jar";
/// A class-data archive, without which a JVM only starts more slowly.
pub const ARCHIVE: &str = "classes.jsa";

/// Where a JVM that dies says why.
const DEATH_NOTE: &str = "jvm-error.log";

/// What a JVM takes for itself, on top of its heap and the threads that are allowed.
const JVM_MEMORY: u64 = 192 << 20;
const JVM_THREADS: u64 = 16;

/// For starting a JVM. This time never counts against a student.
const START_TIME: Duration = Duration::from_secs(20);

pub struct JavaDriver<'a> {
    sandbox: &'a Sandbox,
    pub folder: Folder,
    home: PathBuf,
    readable: Vec<PathBuf>,
    environment: Vec<(&'static str, OsString)>,
}

/// A running JVM. It must stay with the thread that started it, and dies with that thread.
pub struct Jvm {
    pub process: Process,
    scratch: Folder,
    start_limits: Limits,
}

impl<'a> JavaDriver<'a> {
    /// `build` leaves [`JAR`] in a folder. `sources` is the hash of what it is built from.
    pub fn prepare(
        jdk: &Jdk,
        sandbox: &'a Sandbox,
        cache: Option<&Path>,
        sources: blake3::Hash,
        build: impl Fn(&Path) -> Result<()>,
    ) -> Result<Self> {
        let recipe = format!("{sources} {jdk:?} {:?}", jdk::FLAGS);
        let (folder, readable) = thread::scope(|scope| {
            let files = thread::Builder::new().spawn_scoped(scope, || jdk.files());
            let folder = with_retries(|| prebuilt::folder(sandbox, cache, &recipe, &build));
            (
                folder,
                files.map_or_else(|_| Ok(jdk.files()), |files| files.join()),
            )
        });
        let folder = folder.context("cannot build the grader's own Java code")?;
        let mut readable = readable.map_err(|_| anyhow!("listing the JDK's files panicked"))?;
        readable.push(folder.path().clone());
        Ok(Self {
            sandbox,
            folder,
            home: jdk.home.clone(),
            readable,
            environment: jdk.environment()?,
        })
    }

    /// Starts the driver with `args` and a heap of `limits.memory`, and does not wait for it.
    pub fn start(&self, flags: &[String], args: &[String], limits: &Limits) -> Result<Jvm> {
        let scratch = self.sandbox.folder()?;
        let mut words: Vec<OsString> = jdk::FLAGS.iter().map(Into::into).collect();
        words.extend(["-Xms", "-Xmx"].map(|flag| format!("{flag}{}", limits.memory).into()));
        words.push(format!("-XX:ErrorFile={DEATH_NOTE}").into());
        words.push(format!("-Djava.io.tmpdir={}", scratch.path().display()).into());
        // With no /dev/urandom, naming a temporary file would spend seconds gathering entropy.
        let seed = self.home.join("lib/modules");
        words.push(format!("-Djava.security.egd=file:{}", seed.display()).into());
        words.extend(flags.iter().map(Into::into));
        let archive = self.folder.path().join(ARCHIVE);
        if archive.exists() {
            words.push(format!("-XX:SharedArchiveFile={}", archive.display()).into());
        }
        words.extend(["-jar".into(), self.folder.path().join(JAR).into()]);
        words.extend(args.iter().map(Into::into));
        let limits = Limits {
            cpu: START_TIME,
            idle: START_TIME,
            ..with_overhead(limits)
        };
        let process = self.sandbox.start(&Command {
            program: &self.home.join("bin/java"),
            args: words,
            env: self.environment.clone(),
            readable: self.readable.iter().collect(),
            scratch: scratch.path(),
            limits,
            limit_address_space: false,
            long_lived: true,
            // JDK 17 makes one before it opens any file through java.nio.
            socket_pair: true,
        })?;
        Ok(Jvm {
            process,
            scratch,
            start_limits: limits,
        })
    }
}

impl Jvm {
    /// Sends the first request, and returns the reply.
    pub fn greet(&mut self, greeting: &[u8]) -> Result<Vec<u8>> {
        let exchange = self
            .process
            .exchange(greeting, &self.start_limits, frames::is_whole)?;
        if exchange.end != End::Replied {
            bail!(
                "a JVM did not start; if this machine limits threads or memory (see \
                 `ulimit -u -v`), raise the limit or lower --jobs: {}",
                last_words(&exchange)
            );
        }
        Ok(exchange.reply)
    }

    /// Fails if it died because the machine refused it memory that its heap allows.
    pub fn check_not_starved(&self) -> Result<()> {
        let note = fs::read(self.scratch.path().join(DEATH_NOTE)).unwrap_or_default();
        if note.starts_with(b"#\n# There is insufficient memory") {
            bail!("this machine refused a JVM memory; raise `ulimit -v` or lower --jobs");
        }
        Ok(())
    }
}

/// The limits on a whole JVM, given those on what runs in it.
pub fn with_overhead(limits: &Limits) -> Limits {
    Limits {
        memory: limits.memory + limits.stack + JVM_MEMORY,
        threads: limits.threads + JVM_THREADS,
        ..*limits
    }
}

/// Tries again after pauses, since other JVMs may have had the machine's threads for a moment.
pub fn with_retries<T>(mut attempt: impl FnMut() -> Result<T>) -> Result<T> {
    for pause in [50, 250, 750] {
        match attempt() {
            Err(_) => thread::sleep(Duration::from_millis(pause)),
            done => return done,
        }
    }
    attempt()
}

/// How a JVM ended, and the start of what it printed.
pub fn last_words(exchange: &Exchange) -> String {
    let printed = String::from_utf8_lossy(&exchange.printed);
    let lines: Vec<_> = printed.lines().take(4).map(str::trim).collect();
    format!("{:?} {}", exchange.end, lines.join(" "))
}
