//! When an operation that hangs is given up.

use std::collections::BTreeSet;
use std::convert::Infallible;

use huffman_judge::{HangRule, Operation};

use super::checks;
use crate::kinds::huffman_code::cases::Check;

/// The built-in checks that hung, and those that were skipped, if the code hangs where told to.
fn schedule(gives_up: bool, hangs: fn(&Check) -> bool) -> (Vec<(String, usize)>, Vec<String>) {
    let assignment = crate::kinds::load(None, None).unwrap();
    let checks = checks(&assignment);
    let mut rule = HangRule::new(gives_up);
    let (mut hung, mut skipped) = (Vec::new(), Vec::from_iter(checks.iter().map(Check::name)));
    for checks in checks.chunk_by(|a, b| a.case.hidden == b.case.hidden) {
        let inputs = Vec::from_iter(checks.iter().map(|check| check.case.input()));
        let operations = checks.iter().map(|check| check.operation);
        let Ok(()) = rule.run_all(&Vec::from_iter(operations.zip(&inputs)), |index| {
            let check = &checks[index];
            skipped.retain(|name| *name != check.name());
            hung.extend(hangs(check).then(|| (check.name(), check.case.size())));
            Ok::<_, Infallible>(hangs(check))
        });
    }
    (hung, skipped)
}

#[test]
fn an_operation_is_given_up_after_hanging_on_three_sizes_and_finishing_none() {
    let (hung, skipped) = schedule(true, |_| true);
    assert_eq!(hung.len(), 9, "{hung:?}");
    for of_one_operation in hung.chunks(3) {
        let sizes = BTreeSet::from_iter(of_one_operation.iter().map(|hang| hang.1));
        assert_eq!(sizes.len(), 3, "{of_one_operation:?}");
    }
    assert!(skipped.len() > 40 && skipped.contains(&"translate/long-text".into()));
}

#[test]
fn finishing_a_message_with_no_bits_earns_that_case_and_saves_no_other() {
    let (hung, skipped) = schedule(true, |check| {
        check.operation == Operation::Translate && !check.case.text().is_empty()
    });
    assert_eq!(hung.len(), 3, "{hung:?}");
    assert!(!skipped.is_empty() && !skipped.contains(&"translate/no-bits".into()));
    assert!(skipped.iter().all(|name| name.starts_with("translate/")));
}

#[test]
fn once_a_case_has_finished_every_case_is_run() {
    let hangs: [fn(&Check) -> bool; 4] = [
        |check| check.case.name == "two-symbols",
        |check| check.case.size() < 500,
        |check| check.case.size() > 30,
        |check| check.case.hidden,
    ];
    for hangs in hangs {
        let (hung, skipped) = schedule(true, hangs);
        assert!(!hung.is_empty());
        assert_eq!(skipped, [""; 0]);
    }
}

#[test]
fn the_rule_can_be_switched_off() {
    let (hung, skipped) = schedule(false, |_| true);
    assert!(hung.len() > 50 && skipped.is_empty());
}
