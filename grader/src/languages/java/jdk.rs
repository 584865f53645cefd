//! Finds a JDK without starting it, and says what its programs need.

use std::ffi::OsString;
use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use walkdir::WalkDir;

use crate::sandbox::trusted;

const OLDEST: u32 = 17;

/// What a JVM reads of its home, beside the native libraries in `lib`. The rest of `conf` can
/// hold a server's passwords.
const NEEDED: [&str; 8] = [
    "lib/jvm.cfg",
    "lib/modules",
    "lib/server",
    "lib/security",
    "lib/tzdb.dat",
    "conf/security",
    "conf/logging.properties",
    "conf/net.properties",
];

/// Between them, these need every system library that the base module does.
const NATIVE: [&str; 3] = ["bin/java", "lib/server/libjvm.so", "lib/libzip.so"];

/// For every JVM.
pub const FLAGS: &[&str] = &[
    // Few threads, and only the quick JIT compiler. No JVM runs long enough to gain from the other.
    "-XX:+UseSerialGC",
    "-XX:TieredStopAtLevel=1",
    "-XX:CICompilerCount=1",
    "-XX:-UsePerfData",
    "-XX:+DisableAttachMechanism",
    // Far less address space than by default, for machines that limit it.
    "-XX:ReservedCodeCacheSize=48m",
    "-XX:CompressedClassSpaceSize=64m",
    // Newer JDKs would move the class-data archive, and so read all of it, at every start.
    "-XX:+UnlockDiagnosticVMOptions",
    "-XX:ArchiveRelocationMode=0",
    // A signal from outside must kill it, and must not look like a call of System.exit.
    "-Xrs",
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

#[derive(Debug)]
pub struct Jdk {
    pub home: PathBuf,
    pub version: String,
}

impl Jdk {
    pub fn find() -> Result<Self> {
        Self::home().and_then(Self::at).with_context(|| {
            format!(
                "no usable JDK was found (install a JDK, {OLDEST} or later, and put its javac \
                 on PATH or set JAVA_HOME to its folder)"
            )
        })
    }

    fn home() -> Result<PathBuf> {
        if let Some(home) = env::var_os("JAVA_HOME").filter(|home| !home.is_empty()) {
            return fs::canonicalize(&home)
                .with_context(|| format!("JAVA_HOME is {}", home.display()));
        }
        let program = trusted::find("javac").or_else(|| trusted::find("java"));
        let mut home = program.context("PATH has no javac")?.canonicalize()?;
        home.pop();
        home.pop();
        Ok(home)
    }

    fn at(home: PathBuf) -> Result<Self> {
        let shown = home.display();
        let release = fs::read_to_string(home.join("release")).unwrap_or_default();
        let value = |key: &str| {
            let mut pairs = release.lines().filter_map(|line| line.split_once('='));
            pairs.find_map(|(name, value)| (name == key).then(|| value.trim().trim_matches('"')))
        };
        let number = value("JAVA_VERSION").with_context(|| {
            format!("{shown} has no `release` file that names a version, so it is not a JDK")
        })?;
        let major = number.split(|c: char| !c.is_ascii_digit()).next();
        ensure!(
            major.and_then(|major| major.parse().ok()) >= Some(OLDEST),
            "{shown} is Java {number}, which is too old"
        );
        ensure!(
            home.join("bin/javac").is_file(),
            "{shown} can run Java but has no compiler"
        );
        let build = value("JAVA_RUNTIME_VERSION").unwrap_or(number);
        let vendor = value("IMPLEMENTOR").unwrap_or("unknown vendor");
        let version = format!("JDK {build} ({vendor})");
        Ok(Self { home, version })
    }

    /// All the variables that a JVM gets: the TA's `JAVA_TOOL_OPTIONS` could clash with [`FLAGS`].
    pub fn environment(&self) -> Result<Vec<(&'static str, OsString)>> {
        let libraries = ["lib/server", "lib", "../lib"].map(|name| self.home.join(name));
        Ok(vec![
            // A chroot has no /proc from which the launcher could find its libraries.
            ("LD_LIBRARY_PATH", env::join_paths(libraries)?),
            // Otherwise it cannot open a path that is not ASCII.
            ("LC_ALL", "C.UTF-8".into()),
            // Otherwise each thread reserves 64 MB of the address space.
            ("MALLOC_ARENA_MAX", "1".into()),
        ])
    }

    /// All that a JVM reads. Debian's JDK is partly links into /etc.
    pub fn files(&self) -> Vec<PathBuf> {
        let native = NATIVE.map(|name| self.home.join(name));
        let mut files = trusted::with_libraries(&native.each_ref().map(PathBuf::as_path));
        let libraries = fs::read_dir(self.home.join("lib")).into_iter().flatten();
        let libraries = libraries.flatten().map(|entry| entry.path());
        files.extend(libraries.filter(|path| path.extension().is_some_and(|end| end == "so")));
        for needed in NEEDED.map(|name| self.home.join(name)) {
            let entries = WalkDir::new(&needed).min_depth(1).into_iter().flatten();
            let links = entries.filter(|entry| entry.path_is_symlink());
            files.extend(links.map(|link| link.into_path()));
            files.push(needed);
        }
        files.extend(["/usr/lib/locale/C.utf8", "/usr/lib/locale/C.UTF-8"].map(PathBuf::from));
        files.retain(|path| path.exists());
        files
    }
}
