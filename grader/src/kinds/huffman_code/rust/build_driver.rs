//! Compiles the support crate and the driver. The cache keeps the result.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, thread};

use anyhow::{Result, anyhow};

use crate::files::{self, NewFile, embedded};
use crate::languages::prebuilt;
use crate::languages::rust::rustc::{Linker, Rustc};
use crate::sandbox::trusted;

pub const DRIVER: &str = "grader/drivers/huffman_code/rust";
pub const SUPPORT: &str = "huffman_support";
pub const COMMON: &str = "grader_common";
const OUTPUT: &str = "grader_output";

// Our folder holds these folders. A running answer can read only the first.
pub const FOR_RUNNING: &str = "run";
pub const SOURCES: &str = "driver";
pub const PLAIN: &str = "plain";
pub const TRACED: &str = "traced";

// And these files.
pub const QUIET_OBJECT: &str = "quiet.o";
pub const QUIET_NAMES: &str = "quiet.map";
pub const SYSTEM_FILES: &str = "system-files.json";

const OPTIMISED: &str = "-Copt-level=1";
const UNOPTIMISED: &str = "-Copt-level=0";

/// For each stand-in of quiet.rs: the variable that gives it its name, and words in that name.
const STAND_INS: [(&str, [&str; 2]); 4] = [
    ("PRINT", ["stdio", "_print"]),
    ("EPRINT", ["stdio", "_eprint"]),
    ("WRITE_STDOUT", ["Stdout", "write_fmt"]),
    ("WRITE_STDERR", ["Stderr", "write_fmt"]),
];

/// The crates of the standard library that a student's compiled code may refer to.
const STANDARD_CRATES: [&str; 5] = ["std", "core", "alloc", "hashbrown", "std_detect"];

/// Of all that is ours in what [`compile`] makes.
pub fn hash() -> blake3::Hash {
    let steps = concat!(
        include_str!("build_driver.rs"),
        include_str!("../../../sandbox/trusted.rs")
    );
    prebuilt::hash_of(&our_sources(), steps)
}

/// Fills the folder `home`.
pub fn compile(rustc: &Rustc, linker: &Linker, home: &Path) -> Result<()> {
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
    for (name, bytes) in embedded::folder(DRIVER) {
        sources.push(NewFile::new(format!("{SOURCES}/{name}"), bytes));
    }
    for (name, bytes) in embedded::folder("starter/rust/support/src") {
        let mut text = String::from_utf8_lossy(bytes).into_owned();
        sources.push(NewFile::new(format!("{PLAIN}/{name}"), text.as_str()));
        if text.contains("pub fn next_bit(") {
            text = text.replace("pub fn next_bit(", "fn untraced_next_bit(");
            text += embedded::text(&format!("{DRIVER}/traced_bits.rs"));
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
    /// The driver holds common.rs and the whole standard library, and offers them to the student's
    /// library. Not every Rust comes with a shared standard library: Debian's does not.
    fn driver(&self) -> Result<PathBuf> {
        let driver = self.home.join(FOR_RUNNING).join("driver");
        let output = self.archive(OUTPUT, "output.rs", OPTIMISED)?;
        let common = self.archive(COMMON, "common.rs", UNOPTIMISED)?;
        let mut args = self.args(&format!("{SOURCES}/main.rs"), UNOPTIMISED);
        args.extend(["-Cdebug-assertions=no", "-o"].map(Into::into));
        args.push(driver.clone().into());
        args.push(format!("--extern={OUTPUT}={}", output.display()).into());
        if cfg!(target_os = "macos") {
            args.push("-Cprefer-dynamic".into());
        } else {
            args.extend(["-Clink-arg=-rdynamic", "-Cstrip=symbols"].map(Into::into));
            let mut archives = vec![common];
            for name in STANDARD_CRATES {
                archives.extend(self.rustc.archives(name)?);
            }
            for archive in archives {
                let folder = archive.parent().unwrap_or(self.home).display();
                let name = archive.file_name().unwrap_or_default().display();
                args.push(format!("-Lnative={folder}").into());
                args.push(format!("-lstatic:+whole-archive,+verbatim={name}").into());
            }
        }
        trusted::output(&self.rustc.program, args)?;
        Ok(driver)
    }

    /// Compiles the crate `name` into a folder of that name.
    fn archive(&self, name: &str, root: &str, level: &str) -> Result<PathBuf> {
        let folder = self.home.join(name);
        let mut args = self.args(&format!("{SOURCES}/{root}"), level);
        args.extend(["--crate-type=lib", "--crate-name", name, "--out-dir"].map(Into::into));
        args.push(folder.clone().into());
        trusted::output(&self.rustc.program, args)?;
        Ok(folder.join(format!("lib{name}.rlib")))
    }

    fn support(&self, folder: &str) -> Result<()> {
        let mut args = self.args(&format!("{folder}/lib.rs"), OPTIMISED);
        let flags = ["--crate-type=lib", "--emit=metadata,obj", "--crate-name"];
        args.extend(flags.into_iter().chain([SUPPORT]).map(Into::into));
        args.extend(["--out-dir".into(), self.home.join(folder).into()]);
        trusted::output(&self.rustc.program, args).map(drop)
    }

    fn quiet(&self) -> Result<()> {
        let mut args = self.args(&format!("{SOURCES}/printing.rs"), OPTIMISED);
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

        let mut args = self.args(&format!("{SOURCES}/quiet.rs"), OPTIMISED);
        args.extend(["--crate-type=lib", "--emit=obj", "-o"].map(Into::into));
        args.push(self.home.join(QUIET_OBJECT).into());
        let mut env = Vec::from(names.map(|(variable, name)| (variable, name.into())));
        env.push(self.rustc.library_path()?);
        trusted::output_with(&env, &self.rustc.program, &args).map(drop)
    }

    fn args(&self, root: &str, level: &str) -> Vec<OsString> {
        let flags = [
            "--edition=2024",
            level,
            "-Cembed-bitcode=no",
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
