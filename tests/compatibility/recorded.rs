//! Compares an answer with the one that was recorded from the release.

use serde_json::Value;

/// Stands for wording, which may change.
const ANY_TEXT: &str = "<any text>";

/// Asserts that `actual` equals `recorded`, except for wording and for keys that were added.
/// `path` names the value in the failure message.
#[track_caller]
pub(crate) fn assert_compatible(actual: &Value, recorded: &Value, path: &str) {
    match (actual, recorded) {
        (Value::Object(actual), Value::Object(recorded)) => {
            for (key, recorded) in recorded {
                let Some(actual) = actual.get(key) else { panic!("{path}.{key} is missing") };
                assert_compatible(actual, recorded, &format!("{path}.{key}"));
            }
        }
        (Value::Array(items), Value::Array(recorded)) => {
            assert_eq!(items.len(), recorded.len(), "the length of {path}: {actual:#}");
            for (index, (actual, recorded)) in items.iter().zip(recorded).enumerate() {
                assert_compatible(actual, recorded, &format!("{path}[{index}]"));
            }
        }
        (Value::String(_), Value::String(recorded)) if recorded == ANY_TEXT => {}
        _ => assert_eq!(actual, recorded, "{path}"),
    }
}
