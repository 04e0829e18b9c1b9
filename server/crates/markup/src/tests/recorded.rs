//! Agreement with what currypp did with each recorded module.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{generated, parse};
use crate::{Block, FaultKind, FileKind, HostFaultKind, Reading, translate};

fn fault_kinds(block: &Block) -> impl Iterator<Item = &FaultKind> {
    block.root().descendants().flat_map(|at| at.node.faults()).map(|fault| &fault.kind)
}

/// Returns the name that the recorded cases have for this warning of currypp.
fn warning(kind: &FaultKind) -> Option<&'static str> {
    Some(match kind {
        FaultKind::BadNameCharacter => "bad-name-character",
        FaultKind::DigitStartsName => "digit-starts-name",
        FaultKind::JunkAtTagEnd => "junk-at-tag-end",
        FaultKind::EmptyUnquotedValue => "empty-unquoted-value",
        FaultKind::BadCharacterInUnquotedValue => "bad-character-in-unquoted-value",
        FaultKind::UnseparatedAttributes | FaultKind::NeedlessSeparatorWarning => {
            "unseparated-attributes"
        }
        FaultKind::StrayEndTag => "stray-end-tag",
        FaultKind::WrongEndTagInStrict(_) => "wrong-end-tag-in-strict",
        _ => return None,
    })
}

/// Returns Offside's prediction for the module `text`, in the format of a recorded case.
fn outcome(name: &Value, text: &str) -> Value {
    let source = parse(FileKind::Curry, text);
    if let Some(fault) = source.host_faults().iter().find(|fault| fault.kind.is_fatal()) {
        let error = match fault.kind {
            HostFaultKind::LineLeftOfBlock { .. } => "line-left-of-block",
            HostFaultKind::UnterminatedBlock | HostFaultKind::BackticksInBlock => {
                "unterminated-block"
            }
            HostFaultKind::MissingLanguageTag => "missing-language-tag",
            HostFaultKind::UnterminatedComment => "unterminated-comment",
            other => panic!("no case records {other:?}"),
        };
        return json!({"name": name, "source": text, "outcome": "error", "error": error});
    }
    if source.blocks().iter().flat_map(fault_kinds).any(|kind| kind.is_fatal(Reading::Currypp)) {
        return json!({"name": name, "source": text, "outcome": "crash"});
    }
    let blocks = source.blocks().iter().enumerate().map(|(index, block)| {
        let nodes = generated(&source, index);
        json!({
            "nodes": nodes.iter().map(|node| node.to_json()).collect::<Vec<_>>(),
            "curry": translate(&nodes, block.dialect()),
            "warnings": fault_kinds(block).filter_map(warning).collect::<BTreeSet<_>>(),
        })
    });
    json!({"name": name, "source": text, "outcome": "ok", "blocks": blocks.collect::<Vec<_>>()})
}

#[test]
fn every_recorded_case_agrees() {
    let cases = offside_cases::currypp();
    assert_eq!(cases.len(), 377);
    for case in cases {
        assert_eq!(outcome(&case["name"], case["source"].as_str().unwrap()), case);
    }
}
