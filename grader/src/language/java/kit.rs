//! Our side of grading Java, prepared once a run: the driver's jar, and how to start a JVM.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, thread};

use anyhow::{Context, Result, bail};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::jdk::Jdk;
use crate::files::{self, NewFile};
use crate::language::protocol;
use crate::sandbox::{Command, End, Exchange, Folder, Limits, Process, Sandbox, trusted};

macro_rules! sources {
    ($($name:literal)*) => {
        [$((
            concat!($name, ".java"),
            include_str!(concat!("../../../drivers/java/", $name, ".java")),
        )),*]
    };
}

const SOURCES: [(&str, &str); 12] = sources!(
    "Answer" "Check" "Compiler" "Console" "Failure" "FreshStart" "Loader" "Main" "MemoryFiles"
    "Runner" "Threads" "Wire"
);

const JAR: &str = "driver.jar";

/// The same as `--add-opens`, which would make every JVM start more slowly.
const MANIFEST: &str = "Main-Class: driver.Main\nAdd-Opens: java.base/java.io\n";

/// Where a JVM that dies says why.
const DEATH_NOTE: &str = "jvm-error.log";

const FLAGS: &[&str] = &[
    // Few threads and the quick compiler alone: no JVM lives long enough to repay the other.
    "-XX:+UseSerialGC",
    "-XX:TieredStopAtLevel=1",
    "-XX:CICompilerCount=1",
    "-XX:-UsePerfData",
    "-XX:+DisableAttachMechanism",
    // Far less address space than by default, for machines that limit it.
    "-XX:ReservedCodeCacheSize=48m",
    "-XX:CompressedClassSpaceSize=64m",
    // Standard output is for replies.
    "-Xlog:disable",
    "-XX:+DisplayVMOutputToStderr",
    // The same on every machine.
    "-XX:-UseContainerSupport",
    "-XX:ActiveProcessorCount=2",
    "-Dfile.encoding=UTF-8",
    "-Duser.language=en",
    "-Duser.country=US",
    "-Duser.timezone=UTC",
    "-Djava.awt.headless=true",
    "-Djava.security.manager=disallow",
];

/// What a JVM takes for itself, on top of its heap and the threads that are allowed.
const JVM_MEMORY: u64 = 192 << 20;
const JVM_THREADS: u64 = 16;

/// For a JVM's first reply, which is never a student's to pay for.
const START_TIME: Duration = Duration::from_secs(20);

pub struct Kit<'a> {
    sandbox: &'a Sandbox,
    folder: Folder,
    java: PathBuf,
    readable: Vec<PathBuf>,
    /// A chroot has no /proc from which the launcher could find its libraries.
    library_path: OsString,
}

/// A running JVM. It must stay with the thread that started it, and dies with that thread.
pub struct Jvm {
    pub process: Process,
    pub scratch: Folder,
}

impl<'a> Kit<'a> {
    pub fn build(jdk: &Jdk, sandbox: &'a Sandbox) -> Result<Self> {
        let folder = sandbox.folder()?;
        with_retries(|| write_jar(jdk, folder.path()))
            .context("cannot build the grader's own Java code")?;
        let mut readable = jdk.files();
        readable.push(folder.path().clone());
        let libraries = ["lib/server", "lib", "../lib"].map(|name| jdk.home.join(name));
        Ok(Self {
            sandbox,
            folder,
            java: jdk.home.join("bin/java"),
            readable,
            library_path: env::join_paths(libraries)?,
        })
    }

    /// Starts the driver with `args` and a heap of `limits.memory`, and has it answer `greeting`.
    pub fn start(
        &self,
        flags: &[String],
        args: &[String],
        limits: &Limits,
        greeting: &[u8],
    ) -> Result<(Jvm, Exchange)> {
        let scratch = self.sandbox.folder()?;
        let mut words: Vec<OsString> = FLAGS.iter().map(Into::into).collect();
        words.extend(["-Xms", "-Xmx"].map(|flag| format!("{flag}{}", limits.memory).into()));
        words.push(format!("-XX:ErrorFile={DEATH_NOTE}").into());
        words.push(format!("-Djava.io.tmpdir={}", scratch.path().display()).into());
        words.extend(flags.iter().map(Into::into));
        words.extend(["-jar".into(), self.folder.path().join(JAR).into()]);
        words.extend(args.iter().map(Into::into));
        let limits = Limits {
            cpu: START_TIME,
            idle: START_TIME,
            ..with_overhead(limits)
        };
        let mut process = self.sandbox.start(&Command {
            program: &self.java,
            args: words,
            env: vec![
                ("LD_LIBRARY_PATH", self.library_path.clone()),
                ("LC_ALL", "C.UTF-8".into()),
                // Otherwise each thread reserves 64 MB of the address space.
                ("MALLOC_ARENA_MAX", "1".into()),
            ],
            readable: self.readable.iter().collect(),
            scratch: scratch.path(),
            limits,
            limit_address_space: false,
            long_lived: true,
        })?;
        let exchange = process.exchange(greeting, &limits, protocol::is_whole)?;
        if exchange.end != End::Replied {
            bail!(
                "a JVM did not start; if this machine limits threads or memory (see \
                 `ulimit -u -v`), raise the limit or lower --jobs: {}",
                last_words(&exchange)
            );
        }
        Ok((Jvm { process, scratch }, exchange))
    }
}

impl Jvm {
    /// Whether it died because the machine refused it memory that its heap allows.
    pub fn was_starved(&self) -> bool {
        let note = fs::read(self.scratch.path().join(DEATH_NOTE)).unwrap_or_default();
        note.starts_with(b"#\n# There is insufficient memory")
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
    let pauses = [50, 250, 750].map(Duration::from_millis);
    pauses.into_iter().fold(attempt(), |result, pause| {
        result.or_else(|_| {
            thread::sleep(pause);
            attempt()
        })
    })
}

/// How a JVM ended, and the start of what it printed.
pub fn last_words(exchange: &Exchange) -> String {
    let printed = String::from_utf8_lossy(&exchange.printed);
    let lines: Vec<_> = printed.lines().take(4).map(str::trim).collect();
    format!("{:?} {}", exchange.end, lines.join(" "))
}

fn write_jar(jdk: &Jdk, folder: &Path) -> Result<()> {
    files::write_all(
        folder,
        &SOURCES.map(|(name, text)| NewFile::new(name, text)),
    )?;
    let flags = [
        "-J-XX:+UseSerialGC",
        "-J-XX:TieredStopAtLevel=1",
        "-J-XX:-UsePerfData",
        "-J-XX:ReservedCodeCacheSize=48m",
        "-J-XX:CompressedClassSpaceSize=64m",
        "-J-Xmx128m",
        "-XDstringConcat=inline",
        "-proc:none",
    ];
    let mut args = flags.map(OsString::from).to_vec();
    args.extend(["-cp".into(), folder.into(), "-d".into(), folder.into()]);
    args.extend(SOURCES.map(|(name, _)| folder.join(name).into()));
    trusted::output(&jdk.home.join("bin/javac"), args)?;

    let mut jar = ZipWriter::new(File::create(folder.join(JAR))?);
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    jar.start_file("META-INF/MANIFEST.MF", stored)?;
    jar.write_all(MANIFEST.as_bytes())?;
    for class in fs::read_dir(folder.join("driver"))? {
        let class = class?;
        jar.start_file(format!("driver/{}", class.file_name().display()), stored)?;
        jar.write_all(&fs::read(class.path())?)?;
    }
    jar.finish()?;
    Ok(())
}
