//! Gives every submission an id that no other has, on any file system.

use std::collections::{BTreeMap, HashSet};

use super::attempts::Found;
use super::names::{fold, list, quoted};

/// Sorts by id. Namesakes from different folders are told apart by the folder, others by a number.
pub fn make_unique(class: Vec<Found>, warnings: &mut Vec<String>) -> Vec<Found> {
    let mut namesakes: BTreeMap<String, Vec<Found>> = BTreeMap::new();
    for found in class {
        namesakes
            .entry(fold(&found.handin.student.id))
            .or_default()
            .push(found);
    }

    let mut taken: HashSet<_> = namesakes.keys().cloned().collect();
    let mut class = Vec::new();
    for (folded, mut group) in namesakes {
        if group.len() > 1 {
            group.sort_by_cached_key(|found| (found.handin.student.id.clone(), found.home.clone()));
            let shared = quoted(&group[0].handin.student.id);
            taken.remove(&folded);
            rename(&mut group, &mut taken);
            taken.insert(folded);
            let ids = list(group.iter().map(|found| &found.handin.student.id));
            warnings.push(format!(
                "{} submissions have the id {shared}; they are graded as {ids}",
                group.len()
            ));
        }
        class.extend(group);
    }
    class.sort_by(|a, b| a.handin.student.id.cmp(&b.handin.student.id));
    class
}

fn rename(group: &mut [Found], taken: &mut HashSet<String>) {
    let one_home = group.iter().all(|found| found.home == group[0].home);
    for Found { handin, home, .. } in group {
        let original = handin.student.id.clone();
        let stem = match one_home {
            true => original.clone(),
            false => format!(
                "{original} ({})",
                home.file_name().unwrap_or_default().display()
            ),
        };
        let mut id = stem.clone();
        for number in 2.. {
            if taken.insert(fold(&id)) {
                break;
            }
            id = format!("{stem} ({number})");
        }
        handin.change_student(|student| {
            student.original_id = (id != original).then(|| original.clone());
            student.id = id.clone();
        });
    }
}
