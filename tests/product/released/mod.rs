//! Programs written against a release keep working.
//!
//! `runs.jsonl` uses every released flag on each command that has it, with the exit status and output that the release gave.
//! A value that is long, or is prose, stands there as `...`. A new release adds lines, and none is changed or removed.

use crate::shell;
use serde_json::Value;

/// Whether all that was released is still there. Floats may differ in their last digits, and keys may be added.
fn is_kept(released: &Value, now: &Value) -> bool {
    match (released, now) {
        (Value::String(text), _) if text == "..." => true,
        (Value::Object(old), Value::Object(new)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| is_kept_under(key, old, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_kept(old, new))
        }
        (Value::Number(old), Value::Number(new)) if old.is_f64() => {
            let [old, new] = [old, new].map(|number| number.as_f64().unwrap());
            (old - new).abs() <= 1e-9 * old.abs()
        }
        _ => released == now,
    }
}

/// The table of standards may grow at its end. The false alarm bound pays for all that is tried, so it moves a little as that grows.
fn is_kept_under(key: &str, released: &Value, now: &Value) -> bool {
    match (key, released, now) {
        ("standards", Value::Array(old), Value::Array(new)) if !old.is_empty() && old.len() < new.len() => {
            is_kept(released, &new[..old.len()].into())
        }
        ("false_alarm_log2", Value::Number(old), Value::Number(new)) => {
            (old.as_f64().unwrap() - new.as_f64().unwrap()).abs() < 4.0
        }
        _ => is_kept(released, now),
    }
}

#[test]
fn every_released_flag_and_key_gives_what_it_gave() {
    for line in include_str!("runs.jsonl").lines() {
        let released: Value = serde_json::from_str(line).unwrap();
        let command = released["run"].as_str().unwrap();
        let ran = shell(command);
        assert_eq!(released["status"], ran.status, "{command}: {}", ran.err);
        match released.get("json") {
            Some(json) => {
                assert!(is_kept(json, &serde_json::from_str(&ran.out).unwrap()), "{command}: {:.2000}", ran.out)
            }
            None => assert_eq!(released["out"], ran.out, "{command}"),
        }
    }
}
