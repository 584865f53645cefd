//! Splits a class between machines, and puts results together again.

use std::collections::BTreeMap;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result, bail, ensure};

use crate::model::{GradedClass, Results, Shard};

/// Part `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShardChoice {
    index: u32,
    count: u32,
}

impl FromStr for ShardChoice {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text
            .split_once('/')
            .and_then(|(k, n)| k.parse().ok().zip(n.parse().ok()));
        match numbers {
            Some((index, count)) if (1..=count).contains(&index) => Ok(Self { index, count }),
            _ => Err("write K/N with K from 1 to N, such as 2/4"),
        }
    }
}

impl ShardChoice {
    /// It depends on the id alone, so nobody moves when others join or leave.
    pub fn holds(self, id: &str) -> bool {
        let [a, b, c, d, ..] = *blake3::hash(id.as_bytes()).as_bytes();
        u32::from_le_bytes([a, b, c, d]) % self.count + 1 == self.index
    }

    pub fn of_class<'a>(self, ids: impl Iterator<Item = &'a str>) -> Shard {
        let class = blake3::hash(format!("{:?}", ids.collect::<Vec<_>>()).as_bytes());
        Shard {
            index: self.index,
            count: self.count,
            class: class.to_string(),
        }
    }
}

/// The results of one run over all that `parts` hold. Each comes with where it was read.
pub fn merge(classes: Vec<(&Path, GradedClass)>) -> Result<GradedClass> {
    let parts = Vec::from_iter(classes.iter().map(|(path, class)| (path, &class.summary)));
    let (first_path, first) = parts.first().context("there are no results to merge")?;
    let whole = |results: &Results| results.shard.as_ref().map(|s| (s.count, s.class.clone()));
    for (path, results) in &parts {
        let (first_path, path) = (first_path.display(), path.display());
        ensure!(
            results.assignment.fingerprint == first.assignment.fingerprint
                && results.grader_version == first.grader_version,
            "{first_path} and {path} are from different assignments, seeds or graders; \
             grade them again alike"
        );
        ensure!(
            whole(results) == whole(first),
            "{first_path} and {path} are not shards of one class; \
             grade each from the same submissions, with the same N in --shard K/N"
        );
    }
    if let Some((count, _)) = whole(first) {
        for index in 1..=count {
            let is_it =
                |results: &Results| results.shard.as_ref().is_some_and(|s| s.index == index);
            match parts.iter().filter(|(_, results)| is_it(results)).count() {
                0 => bail!("shard {index}/{count} is missing; grade it, and name its folder too"),
                1 => {}
                _ => bail!("shard {index}/{count} is given twice; name each folder once"),
            }
        }
    }

    let weakest = parts
        .iter()
        .map(|(_, results)| &results.sandbox)
        .min_by_key(|s| s.seccomp);
    let mut merged = Results {
        sandbox: weakest.cloned().unwrap_or_default(),
        shard: None,
        ..(*first).clone()
    };
    let mut by_id = BTreeMap::new();
    for (
        path,
        GradedClass {
            summary: results,
            students,
        },
    ) in classes
    {
        if let Some(difference) = other_toolchain(&merged, &results) {
            bail!(
                "{} was graded with {difference}; install one version on every machine, and grade the shards again",
                path.display()
            );
        }
        merged.toolchains.extend(results.toolchains);
        for work in students {
            if let Some(twice) = by_id.insert(work.student.id.clone(), work) {
                let (id, path) = (twice.student.id, path.display());
                bail!("{id} is in {path} and in an earlier folder; name only one of them");
            }
        }
    }
    Ok(GradedClass {
        summary: merged,
        students: by_id.into_values().collect(),
    })
}

/// Where `newer` used another version of a compiler than `earlier`, words that name both.
pub fn other_toolchain(earlier: &Results, newer: &Results) -> Option<String> {
    newer.toolchains.iter().find_map(|(language, version)| {
        let other = earlier
            .toolchains
            .get(language)
            .filter(|other| *other != version)?;
        Some(format!("{version}, but the other results with {other}"))
    })
}

/// `earlier`, with the students of `newer` in place of their old results.
pub fn update(earlier: GradedClass, newer: GradedClass) -> GradedClass {
    let all = earlier.students.into_iter().chain(newer.students);
    let by_id = BTreeMap::from_iter(all.map(|work| (work.student.id.clone(), work)));
    let mut summary = earlier.summary;
    summary.assignment = newer.summary.assignment;
    summary.toolchains.extend(newer.summary.toolchains);
    summary.diagnoses.extend(newer.summary.diagnoses);
    if !newer.summary.sandbox.seccomp {
        summary.sandbox = newer.summary.sandbox;
    }
    GradedClass {
        summary,
        students: by_id.into_values().collect(),
    }
}
