//! The commands in the documentation give the output that it shows.

use crate::run::weyl;

/// Runs each `$ weyl` line of the `console` blocks. An expected line that ends in `...` stands
/// for any line that begins like it.
fn check(page: &str) {
    let blocks = page.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let sessions: Vec<&str> = blocks.flat_map(|block| block.split("$ weyl ").skip(1)).collect();
    assert!(!sessions.is_empty());
    for session in sessions {
        let (line, expected) = session.split_once('\n').unwrap();
        let outcome = weyl(line).run();
        let shown = outcome.stdout + &outcome.stderr;
        let matches = |(found, wanted): (&str, &str)| match wanted.strip_suffix("...") {
            Some(start) => found.starts_with(start),
            None => found == wanted,
        };
        let same_length = shown.lines().count() == expected.lines().count();
        let same = same_length && shown.lines().zip(expected.lines()).all(matches);
        assert!(same, "weyl {line} gives\n{shown}but the page has\n{expected}");
    }
}

#[test]
fn command() {
    check(include_str!("../../docs/command.md"));
}

#[test]
fn guide() {
    check(include_str!("../../docs/guide.md"));
}

#[test]
fn gkz() {
    check(include_str!("../../docs/gkz.md"));
}

#[test]
fn holonomic() {
    check(include_str!("../../docs/holonomic.md"));
}
