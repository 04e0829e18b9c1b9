//! The values of interpolations, from the template's data or from evaluating Curry.

use std::time::Duration;

use offside_base::Context;
use offside_markup::Piece;
use offside_runner::{InterpolationError, Interpolator};
use serde_json::Value;

/// How long all the expressions of one hover or preview may take to evaluate.
const EDITOR_EVALUATION_TIME: Duration = Duration::from_millis(100);

/// Why an interpolation has no value.
#[derive(Debug, thiserror::Error)]
pub(super) enum ValueError {
    #[error("no value for `{0}`; provide one with `--data`")]
    NoData(String),
    #[error("the data has no value for `{0}`")]
    NotInData(String),
    #[error(transparent)]
    Evaluation(#[from] InterpolationError),
}

pub(super) struct TemplateValues<'a> {
    pub data: Option<&'a Value>,
    /// Only a Curry module has one.
    interpolator: Option<Interpolator<'a>>,
}

impl<'a> TemplateValues<'a> {
    /// `time` is the limit for evaluating all expressions together.
    pub(super) fn new(cx: Context<'a>, data: Option<&'a Value>, time: Duration) -> Self {
        let is_curry = cx.document.file_type().has_patterns();
        let interpolator = if is_curry { Some(Interpolator::new(cx, time)) } else { None };
        TemplateValues { data, interpolator }
    }

    pub(super) fn for_editor(cx: Context<'a>, data: Option<&'a Value>) -> Self {
        TemplateValues::new(cx, data, EDITOR_EVALUATION_TIME)
    }

    /// The data takes precedence over evaluation.
    pub(super) fn get(&mut self, piece: &Piece) -> Result<Value, ValueError> {
        let expression = piece.value.trim();
        if let Some(value) = self.data.and_then(|data| look_up(data, expression)) {
            return Ok(value.clone());
        }
        match (&mut self.interpolator, self.data) {
            (Some(interpolator), _) => Ok(interpolator.evaluate(piece)?),
            (None, Some(_)) => Err(ValueError::NotInData(expression.to_owned())),
            (None, None) => Err(ValueError::NoData(expression.to_owned())),
        }
    }
}

/// `a.b` is the field `b` of the field `a`, and `a.0` is the first item of `a`. If there is no such
/// path, the whole expression is the key.
fn look_up<'a>(data: &'a Value, expression: &str) -> Option<&'a Value> {
    expression.split('.').try_fold(data, field_or_item).or(data.get(expression))
}

fn field_or_item<'a>(value: &'a Value, key: &str) -> Option<&'a Value> {
    value.get(key).or_else(|| value.get(key.parse::<usize>().ok()?))
}
