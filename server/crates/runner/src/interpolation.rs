//! Evaluates the interpolations in the templates of a Curry module.

use std::time::{Duration, Instant};

use offside_base::Context;
use offside_markup::Piece;
use offside_query::Limits;
use serde_json::Value;

use crate::purpose::Purpose;
use crate::session::Session;

#[derive(Debug, thiserror::Error)]
pub enum InterpolationError {
    #[error("only Curry expressions can be evaluated")]
    NotCurry,
    /// `cause` is the message of [`offside_query::program::Program::interpolate`].
    #[error("no value for `{expression}`: {cause}")]
    NoValue { expression: String, cause: String },
}

pub struct Interpolator<'a> {
    cx: Context<'a>,
    /// Created on first use, so that a template without interpolations does not parse the module.
    session: Option<Session<'a>>,
    time_left: Duration,
}

impl<'a> Interpolator<'a> {
    /// `time` is the limit for all evaluations together.
    pub fn new(cx: Context<'a>, time: Duration) -> Self {
        Interpolator { cx, session: None, time_left: time }
    }

    pub fn evaluate(&mut self, piece: &Piece) -> Result<Value, InterpolationError> {
        if self.session.is_none() {
            self.session = Session::of_any(self.cx);
        }
        let session = self.session.as_ref().ok_or(InterpolationError::NotCurry)?;
        let started = Instant::now();
        let limits = Limits { time: self.time_left, ..Purpose::Editor.limits(self.cx.settings) };
        let result = session.with_limits(limits, |finder, budget| {
            session.program().interpolate(&piece.value, piece.range.start, finder, budget)
        });
        self.time_left = self.time_left.saturating_sub(started.elapsed());
        match result {
            Ok(value) => Ok(value.to_json()),
            Err(cause) => {
                let expression = piece.value.trim().to_owned();
                Err(InterpolationError::NoValue { expression, cause })
            }
        }
    }
}
