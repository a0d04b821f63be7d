//! What a release accepted, gave and stored still works. The files in `tests/released` were written
//! by the release at d579d1c, and must not be written again.

use std::fs;

use serde_json::Value;

use crate::run::{scratch, weyl};

fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Whether `new` is `old`, apart from added keys.
fn extends(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (_, Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| extends(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| extends(new, old))
        }
        _ => new == old,
    }
}

#[test]
fn commands_keep_their_flags_and_keys() {
    for command in lines(include_str!("../released/commands.jsonl")) {
        let call = command["call"].as_str().unwrap();
        assert!(extends(&weyl(call).json(), &command["result"]), "{call}");
        let help = weyl(&format!("{} --help", call.split(' ').next().unwrap())).text();
        for flag in command["flags"].as_array().unwrap() {
            assert!(help.split([' ', '\n']).any(|word| word == flag), "{call} has lost {flag}");
        }
    }
}

#[test]
fn stored_batch_results_count_as_done_and_are_still_the_answers() {
    let (stored, output) =
        (include_str!("../released/results.jsonl"), scratch("released").join("results.jsonl"));
    fs::write(&output, stored).unwrap();
    let batch = "batch tests/released/jobs.jsonl --jobs 1";
    weyl(&format!("{batch} --output '{}'", output.display())).text();
    assert_eq!(fs::read_to_string(&output).unwrap(), stored);
    for (new, old) in lines(&weyl(batch).text()).iter().zip(lines(stored)) {
        assert!(extends(&new["result"], &old["result"]), "{old}");
    }
}

#[test]
fn a_stored_equation_is_read_without_its_ring() {
    let equation = include_str!("../released/results.jsonl").lines().nth(3).unwrap();
    assert_eq!(weyl("expand -").stdin(equation).json()["generators"][0], "2*x*dx - 1");
}
