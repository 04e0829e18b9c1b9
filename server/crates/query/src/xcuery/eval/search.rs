//! Finds all values of an expression by running it again with other choices.

use std::rc::Rc;

use super::{Eval, EvalError, Head, Machine};
use crate::{Stop, Value};

/// The memory that one result is assumed to take, counted in values.
const VALUES_PER_RESULT: usize = 8;

/// The ways in which a functional pattern matched, each with its values by slot.
pub(super) type Answers = Rc<[Vec<Option<Value>>]>;

#[derive(Default)]
pub(super) struct ValueSearch {
    log: Vec<Choice>,
    /// How much of the log this run has read.
    position: usize,
    /// An older thunk may point to cells of this run, so they must not be freed.
    keeps_heap: bool,
}

struct Choice {
    taken: usize,
    count: usize,
    /// Cached so that the next run need not match again.
    answers: Option<Answers>,
}

impl ValueSearch {
    pub(super) fn keep_heap(&mut self) {
        self.keeps_heap = true;
    }

    /// Moves on to the next combination of choices, if there is one.
    fn advance(&mut self) -> bool {
        while let Some(choice) = self.log.last_mut() {
            choice.taken += 1;
            if choice.taken < choice.count {
                return true;
            }
            self.log.pop();
        }
        false
    }
}

impl<'m> Machine<'m> {
    /// Adds the values of `run` to `found`, in the order of the choices, up to `max_count` of them.
    pub(crate) fn collect(
        &mut self,
        found: &mut Vec<Value>,
        max_count: usize,
        mut run: impl FnMut(&mut Self) -> Eval<Head<'m>>,
    ) -> Eval<()> {
        let caller = self.current;
        let own = self.searches.len();
        let steps = self.steps;
        self.searches.push(ValueSearch::default());
        self.current = own;
        let result = loop {
            let cells = self.cells.len();
            let frames = self.frames.len();
            let value = self.tick().and_then(|()| run(self)).and_then(|head| self.normalize(head));
            self.steps = steps;
            if !std::mem::take(&mut self.searches[own].keeps_heap) {
                self.cells.truncate(cells);
                self.frames.truncate(frames);
            }
            match value {
                Ok(value) => found.push(value),
                Err(EvalError::Fail(search)) if search == own => {}
                Err(error) => break Err(error),
            }
            self.searches[own].position = 0;
            if found.len() >= max_count || !self.searches[own].advance() {
                break Ok(());
            }
            if found.len() > self.budget.limits().values / VALUES_PER_RESULT {
                break Err(Stop::Values(self.budget.limits().values).into());
            }
        };
        self.searches.pop();
        self.current = caller;
        result
    }

    /// Chooses one of `0..count`.
    pub(super) fn choose(&mut self, count: usize) -> usize {
        let search = &mut self.searches[self.current];
        if search.position == search.log.len() {
            search.log.push(Choice { taken: 0, count, answers: None });
        }
        search.position += 1;
        search.log[search.position - 1].taken
    }

    /// Chooses one of the answers that `find` returns, if there are any.
    pub(super) fn choose_answer(
        &mut self,
        find: impl FnOnce() -> Eval<Answers>,
    ) -> Eval<Option<Vec<Option<Value>>>> {
        let search = &mut self.searches[self.current];
        if search.position == search.log.len() {
            let answers = find()?;
            search.log.push(Choice { taken: 0, count: answers.len(), answers: Some(answers) });
        }
        search.position += 1;
        let choice = &search.log[search.position - 1];
        Ok(choice.answers.as_ref().and_then(|answers| answers.get(choice.taken)).cloned())
    }
}
