//! Gives every submission an id that no other has, on any file system.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;
use std::rc::Rc;

use super::handin::Handin;
use super::names::{fold, list, quoted};

/// Sorts by id. Namesakes from different folders are told apart by the folder, others by a number.
pub fn make_unique(rows: Vec<(Handin, Rc<Path>)>, warnings: &mut Vec<String>) -> Vec<Handin> {
    let mut namesakes: BTreeMap<String, Vec<(Handin, Rc<Path>)>> = BTreeMap::new();
    for row in rows {
        let group = namesakes.entry(fold(&row.0.student.id)).or_default();
        // A download may lie beside its own unpacked copy.
        let on_platform = row.0.student.platform.is_some();
        if !(on_platform && group.iter().any(|other| other.0 == row.0)) {
            group.push(row);
        }
    }

    let mut taken: HashSet<_> = namesakes.keys().cloned().collect();
    let mut handins = Vec::new();
    for (folded, mut group) in namesakes {
        if group.len() > 1 {
            let shared = quoted(&group[0].0.student.id);
            taken.remove(&folded);
            rename(&mut group, &mut taken);
            taken.insert(folded);
            let ids = list(group.iter().map(|row| &row.0.student.id));
            warnings.push(format!(
                "{} submissions have the id {shared}; they are graded as {ids}",
                group.len()
            ));
        }
        handins.extend(group.into_iter().map(|row| row.0));
    }
    handins.sort_by(|a, b| a.student.id.cmp(&b.student.id));
    handins
}

fn rename(group: &mut [(Handin, Rc<Path>)], taken: &mut HashSet<String>) {
    let one_home = group.iter().all(|row| row.1 == group[0].1);
    for (handin, home) in group {
        let id = &mut handin.student.id;
        if !one_home {
            *id = format!("{id} ({})", home.file_name().unwrap_or_default().display());
        }
        let stem = id.clone();
        for number in 2.. {
            if taken.insert(fold(id)) {
                break;
            }
            *id = format!("{stem} ({number})");
        }
    }
}
