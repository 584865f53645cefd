//! Our own Rust code, compiled once and then kept in the cache: the driver, the support crate
//! and the stand-ins for printing.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, thread};

use anyhow::{Context, Result, anyhow};

use super::rustc::{Linker, Rustc};
use crate::files::{self, NewFile, embedded};
use crate::languages::prebuilt;
use crate::sandbox::{Folder, Sandbox, trusted};

const SUPPORT: &str = "huffman_support";

// Our folder holds these folders. A running answer can read only the first.
const FOR_RUNNING: &str = "run";
const SOURCES: &str = "driver";
const PLAIN: &str = "plain";
const TRACED: &str = "traced";

// And these files.
const QUIET_OBJECT: &str = "quiet.o";
const QUIET_NAMES: &str = "quiet.map";
const SYSTEM_FILES: &str = "system-files.json";

/// For each stand-in of quiet.rs: the variable that gives it its name, and words in that name.
const STAND_INS: [(&str, [&str; 2]); 4] = [
    ("PRINT", ["stdio", "_print"]),
    ("EPRINT", ["stdio", "_eprint"]),
    ("WRITE_STDOUT", ["Stdout", "write_fmt"]),
    ("WRITE_STDERR", ["Stderr", "write_fmt"]),
];

/// The crates of the standard library that a student's compiled code may refer to.
const STANDARD_CRATES: [&str; 5] = ["std", "core", "alloc", "hashbrown", "std_detect"];

/// Whether an answer is compiled for grading, or for `Program::trace`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Grading,
    Tracing,
}

pub struct RustDriver {
    folder: Folder,
    builtins: PathBuf,
    pub program: PathBuf,
    pub linker: Linker,
    /// All that the compiler and the linker read, beside the student's folder.
    pub readable_to_compile: Vec<PathBuf>,
    /// All that the driver reads, beside the student's library.
    pub readable_to_run: Vec<PathBuf>,
}

impl RustDriver {
    pub fn prepare(rustc: &Rustc, sandbox: &Sandbox, cache: Option<&Path>) -> Result<Self> {
        let linker = rustc.linker()?;
        let compile = |home: &Path| compile_ours(rustc, &linker, home);
        let folder = prebuilt::folder(sandbox, cache, &rustc.identity(&linker), compile)
            .context("cannot compile the grader's own Rust code")?;
        let home = folder.path();
        let (mut readable_to_compile, mut readable_to_run): (Vec<_>, Vec<_>) =
            serde_json::from_slice(&fs::read(home.join(SYSTEM_FILES))?)?;
        readable_to_compile.extend([home.clone(), rustc.libraries.clone()]);
        readable_to_run.push(home.join(FOR_RUNNING));
        Ok(Self {
            builtins: rustc.archives("compiler_builtins")?.remove(0),
            program: home.join(FOR_RUNNING).join("driver"),
            folder,
            linker,
            readable_to_compile,
            readable_to_run,
        })
    }

    /// One of the files of drivers/rust.
    pub fn source(&self, name: &str) -> PathBuf {
        self.folder.path().join(SOURCES).join(name)
    }

    /// The arguments that give a crate the support crate.
    pub fn compiler_args(&self, purpose: Purpose) -> [OsString; 2] {
        let folder = self.support_folder(purpose);
        let folder = folder.display();
        [
            format!("--extern={SUPPORT}={folder}/lib{SUPPORT}.rmeta").into(),
            format!("-Ldependency={folder}").into(),
        ]
    }

    /// What follows the student's objects in a link.
    pub fn linker_args(&self, purpose: Purpose) -> Vec<OsString> {
        let home = self.folder.path();
        let mut args: Vec<OsString> = vec![
            (self.support_folder(purpose).join(format!("{SUPPORT}.o"))).into(),
            home.join(QUIET_OBJECT).into(),
            self.builtins.clone().into(),
        ];
        // Otherwise the loader would prefer the driver's functions to the stand-ins.
        if !cfg!(target_os = "macos") {
            args.extend(["--version-script".into(), home.join(QUIET_NAMES).into()]);
        }
        args
    }

    fn support_folder(&self, purpose: Purpose) -> PathBuf {
        self.folder.path().join(match purpose {
            Purpose::Grading => PLAIN,
            Purpose::Tracing => TRACED,
        })
    }
}

fn compile_ours(rustc: &Rustc, linker: &Linker, home: &Path) -> Result<()> {
    files::write_all(home, &our_sources())?;
    fs::create_dir(home.join(FOR_RUNNING))?;
    let ours = OurCompiler { rustc, home };
    thread::scope(|scope| {
        let driver = scope.spawn(|| ours.driver());
        ours.support(PLAIN)?;
        ours.support(TRACED)?;
        ours.quiet()?;
        let to_compile = trusted::with_libraries(&[&rustc.program, &linker.program]);
        let driver = driver.join().map_err(|_| anyhow!("a thread panicked"))??;

        let mut to_run = trusted::with_libraries(&[&driver]);
        to_run.retain(|path| *path != driver);
        // The driver loads the maths library only for an answer that needs it.
        let is_maths = |path: &&PathBuf| path.ends_with("libm.so.6");
        to_run.extend(to_compile.iter().filter(is_maths).cloned());
        let lists = serde_json::to_vec(&(to_compile, to_run))?;
        Ok(fs::write(home.join(SYSTEM_FILES), lists)?)
    })
}

fn our_sources() -> Vec<NewFile> {
    let mut sources = Vec::new();
    for (name, bytes) in embedded::folder("grader/drivers/rust") {
        sources.push(NewFile::new(format!("{SOURCES}/{name}"), bytes));
    }
    for (name, bytes) in embedded::folder("starter/rust/support/src") {
        let mut text = String::from_utf8_lossy(bytes).into_owned();
        sources.push(NewFile::new(format!("{PLAIN}/{name}"), text.as_str()));
        if text.contains("pub fn next_bit(") {
            text = text.replace("pub fn next_bit(", "fn untraced_next_bit(");
            text += embedded::text("grader/drivers/rust/traced_bits.rs");
        }
        sources.push(NewFile::new(format!("{TRACED}/{name}"), text));
    }
    sources
}

/// Compiles our own sources, which lie in `home`. They need no sandbox.
struct OurCompiler<'a> {
    rustc: &'a Rustc,
    home: &'a Path,
}

impl OurCompiler<'_> {
    /// The driver holds the whole standard library and offers it to the student's library. Not
    /// every Rust comes with a shared copy of it: Debian's does not.
    fn driver(&self) -> Result<PathBuf> {
        let driver = self.home.join(FOR_RUNNING).join("driver");
        let mut args = self.args(&format!("{SOURCES}/main.rs"));
        args.extend(["-o".into(), driver.clone().into()]);
        if cfg!(target_os = "macos") {
            args.push("-Cprefer-dynamic".into());
        } else {
            args.extend(["-Clink-arg=-rdynamic", "-Cstrip=symbols", "-L"].map(Into::into));
            args.push(self.rustc.libraries.clone().into());
            for name in STANDARD_CRATES {
                for archive in self.rustc.archives(name)? {
                    let name = archive.file_name().unwrap_or_default().display();
                    args.push(format!("-lstatic:+whole-archive,+verbatim={name}").into());
                }
            }
        }
        trusted::output(&self.rustc.program, args)?;
        Ok(driver)
    }

    fn support(&self, folder: &str) -> Result<()> {
        let mut args = self.args(&format!("{folder}/lib.rs"));
        let flags = ["--crate-type=lib", "--emit=metadata,obj", "--crate-name"];
        args.extend(flags.into_iter().chain([SUPPORT]).map(Into::into));
        args.extend(["--out-dir".into(), self.home.join(folder).into()]);
        trusted::output(&self.rustc.program, args).map(drop)
    }

    fn quiet(&self) -> Result<()> {
        let mut args = self.args(&format!("{SOURCES}/printing.rs"));
        args.extend(["--crate-type=lib", "--emit=llvm-ir=-", "--out-dir"].map(Into::into));
        args.push(self.home.into());
        let listing = trusted::output(&self.rustc.program, args)?;
        let declared = listing.lines().filter_map(|line| {
            let (_, rest) = line.strip_prefix("declare ")?.split_once('@')?;
            Some(rest.split_once('(')?.0.trim_matches('"'))
        });
        // Where a later Rust prints in some other way, that stand-in is simply not called.
        let names = STAND_INS.map(|(variable, words)| {
            let is_it = |name: &&str| words.iter().all(|word| name.contains(word));
            (variable, declared.clone().find(is_it).unwrap_or(variable))
        });
        let listed = names.map(|(_, name)| format!("\"{name}\";")).concat();
        let script = format!("{{ local: {listed} }};\n");
        fs::write(self.home.join(QUIET_NAMES), script)?;

        let mut args = self.args(&format!("{SOURCES}/quiet.rs"));
        args.extend(["--crate-type=lib", "--emit=obj", "-o"].map(Into::into));
        args.push(self.home.join(QUIET_OBJECT).into());
        let mut env = Vec::from(names.map(|(variable, name)| (variable, name.into())));
        env.push(self.rustc.library_path()?);
        trusted::output_with(&env, &self.rustc.program, &args).map(drop)
    }

    fn args(&self, root: &str) -> Vec<OsString> {
        let flags = [
            "--edition=2024",
            "-Copt-level=1",
            "-Ccodegen-units=1",
            "--cap-lints=allow",
        ];
        let mut args = Vec::from(flags.map(OsString::from));
        args.push(self.home.join(root).into());
        // The driver knows its own panics by this path.
        args.push(format!("--remap-path-prefix={}=/grader", self.home.display()).into());
        args
    }
}
