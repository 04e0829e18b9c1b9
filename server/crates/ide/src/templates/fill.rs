//! The values of interpolations.

use offside_markup::Piece;
use serde_json::Value;

use crate::Context;

/// Gives each interpolation's value, or why it has none.
pub(super) fn filler<'a>(
    _cx: Context<'a>,
    data: Option<&'a Value>,
) -> impl FnMut(&Piece) -> Result<Value, String> + 'a {
    move |piece| look_up(data, piece.value.trim())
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
