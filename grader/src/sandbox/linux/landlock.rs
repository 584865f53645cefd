//! Closes every file but the listed ones, with Landlock.

use std::os::fd::OwnedFd;
use std::path::Path;
use std::{env, ptr};

use anyhow::{Context, Result};
use landlock::{
    ABI, Access, AccessFs, AccessNet, PathBeneath, PathFd, Ruleset, RulesetAttr,
    RulesetCreatedAttr, Scope, make_bitflags, path_beneath_rules,
};

/// Older kernels enforce the part that they know, and seccomp covers the rest.
const WANTED: ABI = ABI::V6;

/// Set to `1`, this variable takes away the one right that version 1 cannot grant: to move a
/// file to another folder. Everything else stays closed, so it can only tighten the sandbox.
const AS_VERSION: &str = "HUFFMAN_GRADER_LANDLOCK";

/// The kernel's version of Landlock, if it is switched on and we may use it.
pub fn abi() -> Option<u32> {
    const GET_VERSION: libc::c_uint = 1;
    let no_rules = ptr::null::<u8>();
    // SAFETY: with this flag the call reads no memory.
    let abi = unsafe {
        libc::syscall(
            libc::SYS_landlock_create_ruleset,
            no_rules,
            0_usize,
            GET_VERSION,
        )
    };
    let abi = u32::try_from(abi).ok().filter(|&abi| abi > 0)?;
    let as_first = env::var_os(AS_VERSION).is_some_and(|version| version == "1");
    Some(if as_first { 1 } else { abi })
}

/// Rules that allow reading `readable`, and plain files and folders in `scratch`.
pub fn ruleset(abi: u32, readable: &[&Path], scratch: Option<&Path>) -> Result<OwnedFd> {
    let mut rules = Ruleset::default()
        .handle_access(AccessFs::from_all(WANTED))?
        .handle_access(AccessNet::from_all(WANTED))?
        .scope(Scope::from_all(WANTED))?
        .create()?;
    for path in readable {
        // Best effort drops the rights that apply only to folders where this is a file.
        let rule = PathBeneath::new(PathFd::new(path)?, AccessFs::from_read(WANTED));
        rules = rules.add_rule(rule)?;
    }
    if let Some(scratch) = scratch {
        let mut rights = make_bitflags!(AccessFs::{
            ReadFile | ReadDir | WriteFile | Truncate | MakeReg | MakeDir | RemoveFile | RemoveDir
        });
        if abi > 1 {
            rights |= AccessFs::Refer;
        }
        rules = rules.add_rule(PathBeneath::new(PathFd::new(scratch)?, rights))?;
    }
    let null = path_beneath_rules(["/dev/null"], AccessFs::ReadFile | AccessFs::WriteFile);
    Option::from(rules.add_rules(null)?).context("Landlock made no ruleset")
}
