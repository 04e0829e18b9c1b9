//! Runs the built-in predicates.

use std::sync::Arc;

use super::{CallContext, Goal, GoalResult, Machine};
use crate::clpflex::builtins::{Builtin, MAX_BUILTIN_ARITY};
use crate::clpflex::error::{GoalError, SolveError};
use crate::clpflex::store::{Cell, NodeRef, Number};
use crate::lookup::look_up;
use crate::sample::Sample;
use crate::syntax::parse_decimal;

/// The answers of a running `findall`. They are outside the heap, so that they survive
/// backtracking.
#[derive(Default)]
pub(super) struct FindallBag {
    block: Vec<Cell>,
    /// Their addresses are relative to `block`.
    items: Vec<Cell>,
}

impl Machine<'_> {
    /// Calls a built-in predicate whose arguments are at the address `start`.
    pub(super) fn call_builtin(
        &mut self,
        builtin: Builtin,
        start: u32,
        arity: u32,
        context: CallContext,
    ) -> GoalResult {
        let mut arguments = [Cell::Nil; MAX_BUILTIN_ARITY];
        arguments[..arity as usize].copy_from_slice(self.store.cells(start, arity));
        let [first, second, third] = arguments;
        match builtin {
            Builtin::True => {}
            Builtin::Fail => return Ok(false),
            Builtin::Cut => self.cut(context.cut_barrier),
            Builtin::And => {
                self.push_goal(Goal::Call(second, context));
                self.push_goal(Goal::Call(first, context));
            }
            Builtin::Or => self.disjunction(first, second, context),
            Builtin::IfThen => {
                self.if_then_else(first, Goal::Call(second, context), Goal::Fail, context);
            }
            Builtin::Not => self.if_then_else(first, Goal::Fail, Goal::Succeed, context),
            Builtin::Once => self.if_then_else(first, Goal::Succeed, Goal::Fail, context),
            Builtin::Call => self.push_call_with_local_cut(first, context),
            Builtin::Findall => {
                self.bags.push(FindallBag::default());
                self.push_choice(Goal::FindallEnd(third));
                self.push_goal(Goal::FindallAdd(first));
                self.push_call_with_local_cut(second, context);
            }
            Builtin::Unify => return self.unify(first, second),
            Builtin::NotUnifiable => return self.not_unifiable(first, second),
            Builtin::UnifyFlexibly => return Ok(self.unify_flexibly(first, second)?),
            Builtin::CompareTerms(orderings) => {
                return Ok(orderings.contains(&self.store.compare(first, second)?));
            }
            Builtin::CompareNumbers(orderings) => {
                let left = self.store.evaluate(first)?;
                let right = self.store.evaluate(second)?;
                return Ok(orderings.contains(&left.compare(right)));
            }
            Builtin::Is => return self.unify(first, self.store.evaluate(second)?.into()),
            Builtin::IsVar => return Ok(self.store.normalize(first)?.is_variable()),
            Builtin::IsNonvar => return Ok(!self.store.normalize(first)?.is_variable()),
            Builtin::IsAtom => return Ok(self.store.as_atom(first)?.is_some()),
            Builtin::IsNumber => return Ok(Number::of(self.store.normalize(first)?).is_some()),
            Builtin::Atom2Number => return self.atom2number(first, second),
            Builtin::Newdoc => return self.newdoc(first, second, third),
            Builtin::Xml2Pro => return self.xml2pro(first, arguments[arity as usize - 1], context),
            Builtin::Pro2Xml => {
                let path = self.file_name(second)?;
                self.writes.push((path, self.store.export_document(first)?));
            }
        }
        Ok(true)
    }

    fn push_call_with_local_cut(&mut self, goal: Cell, context: CallContext) {
        let cut_barrier = self.choice_count();
        self.push_goal(Goal::Call(goal, CallContext { cut_barrier, ..context }));
    }

    /// Runs `left ; right`, which is an if-then-else if `left` is `condition -> then`.
    fn disjunction(&mut self, left: Cell, right: Cell, context: CallContext) {
        let otherwise = Goal::Call(right, context);
        if let Cell::Compound { start, arity: 2, .. } = left
            && self.store.name(left) == Some("->")
        {
            let then = Goal::Call(self.store.get(start + 1), context);
            self.if_then_else(self.store.get(start), then, otherwise, context);
        } else {
            self.push_choice(otherwise);
            self.push_goal(Goal::Call(left, context));
        }
    }

    fn if_then_else(&mut self, condition: Cell, then: Goal, otherwise: Goal, context: CallContext) {
        let barrier = self.choice_count();
        self.push_choice(otherwise);
        self.push_goal(then);
        self.push_goal(Goal::Cut(barrier));
        self.push_call_with_local_cut(condition, context);
    }

    /// Always fails, so that backtracking undoes what the attempt to unify has bound. If the terms
    /// do not unify, a choice point remains that then succeeds.
    fn not_unifiable(&mut self, left: Cell, right: Cell) -> GoalResult {
        let barrier = self.choice_count();
        self.push_choice(Goal::Succeed);
        if self.unify(left, right)? {
            self.cut(barrier);
        }
        Ok(false)
    }

    pub(super) fn findall_add(&mut self, template: Cell) -> GoalResult {
        if let Some(FindallBag { block, items }) = self.bags.last_mut() {
            let old_len = block.len();
            items.push(self.store.copy_into(template, block)?);
            self.cells_in_bags += block.len() - old_len + 1;
        }
        Ok(false)
    }

    pub(super) fn findall_end(&mut self, list: Cell) -> GoalResult {
        let FindallBag { block, items } = self.bags.pop().unwrap_or_default();
        self.cells_in_bags -= block.len() + items.len();
        let base = self.store.alloc_block(&block);
        let answers = self.store.alloc_list(items.into_iter().map(|item| item.relocated(base)));
        self.unify(list, answers)
    }

    fn atom2number(&mut self, atom: Cell, number: Cell) -> GoalResult {
        let value = match self.store.normalize(atom)? {
            Cell::Var(_) => return Err(GoalError::UnboundAtom.into()),
            value @ (Cell::Int(_) | Cell::Float(_)) => Some(value),
            other => self.store.as_atom(other)?.and_then(parse_number),
        };
        let Some(value) = value else { return Ok(false) };
        self.unify(number, value)
    }

    /// Builds `term` if `name` is an atom and `children` is a proper list, and else decomposes it.
    fn newdoc(&mut self, name: Cell, children: Cell, term: Cell) -> GoalResult {
        let (items, tail) = self.store.list_items(children)?;
        if let Some(name) = self.store.as_atom(name)?.map(str::to_owned)
            && tail == Cell::Nil
        {
            let name = self.store.intern(&name);
            let start = self.store.alloc(&items);
            return self.unify(term, Cell::Compound { name, start, arity: items.len() as u32 });
        }
        let term = self.store.normalize(term)?;
        let functor = self.store.name(term).ok_or(GoalError::InvalidNewdoc)?.to_owned();
        let functor = Cell::Atom(self.store.intern(&functor));
        let arguments = self.store.items(self.store.arguments(term))?;
        let arguments = self.store.alloc_list(arguments.into_iter());
        Ok(self.unify(name, functor)? && self.unify(children, arguments)?)
    }

    fn file_name(&self, term: Cell) -> Result<String, SolveError> {
        match self.store.as_atom(term)? {
            Some(name) => Ok(name.to_owned()),
            None => Err(GoalError::InvalidFileName { found: self.store.describe(term) }.into()),
        }
    }

    /// Has one answer for each sample that is configured for the file.
    fn xml2pro(&mut self, file: Cell, document: Cell, context: CallContext) -> GoalResult {
        let name = self.file_name(file)?;
        if !self.loaded_files.contains_key(name.as_str()) {
            let offset = self.code.range_of(context.site).start;
            let samples = look_up(self.documents, offset, Some(&name)).map_err(GoalError::from)?;
            let roots = samples.into_iter().map(|sample| self.add_document(sample)).collect();
            self.loaded_files.insert(name.as_str().into(), roots);
        }
        let roots = self.loaded_files[name.as_str()].clone();
        let Some((&first, others)) = roots.split_first() else { return Ok(false) };
        let equals = self.store.intern("=");
        for &root in others.iter().rev() {
            let start = self.store.alloc(&[document, root]);
            self.push_choice(Goal::Call(Cell::Compound { name: equals, start, arity: 2 }, context));
        }
        self.unify(document, first)
    }

    /// Adds a document to the store, and returns the term for its root element.
    pub(crate) fn add_document(&mut self, sample: Arc<Sample>) -> Cell {
        let root = NodeRef { document: self.store.documents.len() as u32, id: sample.root().id };
        self.document_nodes += sample.subtree_size(root.id);
        self.store.documents.push(sample);
        Cell::Node(root)
    }
}

fn parse_number(text: &str) -> Option<Cell> {
    match text.trim().parse() {
        Ok(integer) => Some(Cell::Int(integer)),
        Err(_) => parse_decimal(text).map(Cell::Float),
    }
}
