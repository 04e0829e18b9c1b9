//! The values of interpolations.

use std::time::Duration;

use offside_markup::Piece;
use serde_json::Value;

use crate::Context;

/// What the expressions of one hover or preview may take together.
const GLANCE: Duration = Duration::from_millis(100);

/// Gives each interpolation's value, or why it has none, soon enough for a hover.
pub(super) fn filler<'a>(
    cx: Context<'a>,
    data: Option<&'a Value>,
) -> impl FnMut(&Piece) -> Result<Value, String> + 'a {
    filler_within(cx, data, GLANCE)
}

/// The data wins over what a Curry expression evaluates to.
pub(super) fn filler_within<'a>(
    cx: Context<'a>,
    data: Option<&'a Value>,
    time: Duration,
) -> impl FnMut(&Piece) -> Result<Value, String> + 'a {
    let (is_curry, mut evaluate) =
        (cx.document.file_type().has_patterns(), offside_runner::interpolator(cx, time));
    move |piece| {
        look_up(data, piece.value.trim())
            .or_else(|why| if is_curry { evaluate(piece) } else { Err(why) })
    }
}

/// `a.b` is the field `b` of the field `a`, and `a.0` the first item of `a`.
fn look_up(data: Option<&Value>, expression: &str) -> Result<Value, String> {
    let Some(data) = data else {
        return Err(format!("no value for `{expression}`; give one with --data"));
    };
    let by_path = expression.split('.').try_fold(data, |value, key| {
        value.get(key).or_else(|| value.get(key.parse::<usize>().ok()?))
    });
    by_path
        .or(data.get(expression))
        .cloned()
        .ok_or_else(|| format!("the data has no value for `{expression}`"))
}
