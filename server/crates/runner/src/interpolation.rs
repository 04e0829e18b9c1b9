//! The values of the interpolations in a Curry module's blocks.

use offside_base::Context;
use offside_markup::Piece;
use offside_query::{Budget, Limits};
use serde_json::Value;

use crate::session::{Purpose, Session};

/// Evaluates the interpolations of a Curry module, all of them together within `time`.
pub fn interpolator<'a>(
    cx: Context<'a>,
    time: std::time::Duration,
) -> impl FnMut(&Piece) -> Result<Value, String> + 'a {
    let (mut session, mut left) = (None, time);
    move |piece| {
        let session = session.get_or_insert_with(|| Session::of_any(cx)).as_ref();
        let session = session.ok_or("only Curry expressions are evaluated")?;
        let (started, is_cancelled) = (std::time::Instant::now(), || cx.files.is_cancelled());
        let budget = Budget::cancellable(
            Limits { time: left, ..session.limits(Purpose::Editor) },
            &is_cancelled,
        );
        let value = session.program().interpolate(
            &piece.value,
            piece.range.start,
            &session.finder().pausing(&budget),
            &budget,
        );
        left = left.saturating_sub(started.elapsed());
        value
            .map(|value| value.to_json())
            .map_err(|why| format!("no value for `{}`: {why}", piece.value.trim()))
    }
}
