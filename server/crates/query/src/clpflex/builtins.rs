//! The built-in predicates.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::arithmetic::Number;
use super::ast::FLEX_EQUALS;
use super::machine::{Bag, Caller, Error, Goal, Machine, Progress};
use super::store::Cell;
use crate::syntax::decimal;

#[derive(Clone, Copy)]
pub(super) enum Builtin {
    True,
    Fail,
    Cut,
    And,
    Or,
    IfThen,
    Not,
    Call,
    Once,
    Findall,
    Unify,
    Differ,
    UnifyFlexibly,
    /// Succeeds if the order of two terms is one of these.
    Order(&'static [Ordering]),
    /// The same for the values of two expressions.
    Compare(&'static [Ordering]),
    Is,
    IsVariable(bool),
    IsAtom,
    IsNumber,
    AtomToNumber,
    NewDocument,
    Read,
    Write,
}

pub(super) const BUILTINS: &[(&str, usize, Builtin)] = &[
    ("true", 0, Builtin::True),
    ("fail", 0, Builtin::Fail),
    ("false", 0, Builtin::Fail),
    ("!", 0, Builtin::Cut),
    (",", 2, Builtin::And),
    (";", 2, Builtin::Or),
    ("->", 2, Builtin::IfThen),
    ("\\+", 1, Builtin::Not),
    ("call", 1, Builtin::Call),
    ("once", 1, Builtin::Once),
    ("findall", 3, Builtin::Findall),
    ("=", 2, Builtin::Unify),
    ("\\=", 2, Builtin::Differ),
    (FLEX_EQUALS, 2, Builtin::UnifyFlexibly),
    ("==", 2, Builtin::Order(&[Equal])),
    ("\\==", 2, Builtin::Order(&[Less, Greater])),
    ("@<", 2, Builtin::Order(&[Less])),
    ("@>", 2, Builtin::Order(&[Greater])),
    ("@=<", 2, Builtin::Order(&[Less, Equal])),
    ("@>=", 2, Builtin::Order(&[Greater, Equal])),
    ("=:=", 2, Builtin::Compare(&[Equal])),
    ("=\\=", 2, Builtin::Compare(&[Less, Greater])),
    ("<", 2, Builtin::Compare(&[Less])),
    (">", 2, Builtin::Compare(&[Greater])),
    ("=<", 2, Builtin::Compare(&[Less, Equal])),
    (">=", 2, Builtin::Compare(&[Greater, Equal])),
    ("is", 2, Builtin::Is),
    ("var", 1, Builtin::IsVariable(true)),
    ("nonvar", 1, Builtin::IsVariable(false)),
    ("atom", 1, Builtin::IsAtom),
    ("number", 1, Builtin::IsNumber),
    ("atom2number", 2, Builtin::AtomToNumber),
    ("newdoc", 3, Builtin::NewDocument),
    ("xml2pro", 2, Builtin::Read),
    ("xml2pro", 3, Builtin::Read),
    ("pro2xml", 2, Builtin::Write),
];

impl Machine<'_> {
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        start: u32,
        arity: u32,
        caller: Caller,
    ) -> Progress {
        let mut arguments = [Cell::Nil; 3];
        arguments[..arity as usize].copy_from_slice(self.store.cells(start, arity));
        let [first, second, third] = arguments;
        let call = |goal| Goal::Call(goal, caller);
        match builtin {
            Builtin::True => {}
            Builtin::Fail => return Ok(false),
            Builtin::Cut => self.cut(caller.cut),
            Builtin::And => {
                self.push(call(second));
                self.push(call(first));
            }
            Builtin::Or => match first {
                Cell::Compound { start, arity: 2, .. } if self.store.name(first) == Some("->") => {
                    self.commit(
                        self.store.at(start),
                        caller,
                        call(self.store.at(start + 1)),
                        call(second),
                    );
                }
                _ => {
                    self.offer(call(second));
                    self.push(call(first));
                }
            },
            Builtin::IfThen => self.commit(first, caller, call(second), Goal::Fail),
            Builtin::Not => self.commit(first, caller, Goal::Fail, Goal::Succeed),
            Builtin::Once => self.commit(first, caller, Goal::Succeed, Goal::Fail),
            Builtin::Call => self.push(Goal::Call(first, Caller { cut: self.height(), ..caller })),
            Builtin::Findall => {
                self.bags.push(Bag::default());
                self.offer(Goal::Gather(third));
                self.push(Goal::Collect(first));
                self.push(Goal::Call(second, Caller { cut: self.height(), ..caller }));
            }
            Builtin::Unify => return self.unify(first, second),
            Builtin::Differ => {
                // Backtracking undoes what the attempt bound.
                self.offer(Goal::Succeed);
                if self.unify(first, second)? {
                    self.cut(self.height() - 1);
                }
                return Ok(false);
            }
            Builtin::UnifyFlexibly => return Ok(self.unify_flexibly(first, second)?),
            Builtin::Order(orders) => return Ok(orders.contains(&self.store.order(first, second)?)),
            Builtin::Compare(orders) => {
                return Ok(orders
                    .contains(&self.store.evaluate(first)?.order(self.store.evaluate(second)?)));
            }
            Builtin::Is => return self.unify(first, self.store.evaluate(second)?.into()),
            Builtin::IsVariable(wanted) => {
                return Ok(matches!(self.store.settle(first)?, Cell::Var(_)) == wanted);
            }
            Builtin::IsAtom => return Ok(self.store.atom(first)?.is_some()),
            Builtin::IsNumber => return Ok(Number::of(self.store.settle(first)?).is_some()),
            Builtin::AtomToNumber => return self.atom_to_number(first, second),
            Builtin::NewDocument => return self.new_document(first, second, third),
            Builtin::Read => return self.read(first, arguments[arity as usize - 1], caller),
            Builtin::Write => {
                let path = self.file_name(second)?;
                self.writes.push((path, self.store.document(first)?));
            }
        }
        Ok(true)
    }

    /// `(condition -> then ; otherwise)`
    fn commit(&mut self, condition: Cell, caller: Caller, then: Goal, otherwise: Goal) {
        let height = self.height();
        self.offer(otherwise);
        self.push(then);
        self.push(Goal::Cut(height));
        self.push(Goal::Call(condition, Caller { cut: height + 1, ..caller }));
    }

    pub(super) fn collect(&mut self, template: Cell) -> Progress {
        if let Some(Bag { block, items }) = self.bags.last_mut() {
            let before = block.len();
            items.push(self.store.copy_into(template, block)?);
            self.bagged += block.len() - before + 1;
        }
        Ok(false)
    }

    pub(super) fn gather(&mut self, list: Cell) -> Progress {
        let Bag { block, items } = self.bags.pop().unwrap_or_default();
        self.bagged -= block.len() + items.len();
        let base = self.store.load(&block);
        let found = self.store.list(items.into_iter().map(|item| item.moved(base)));
        self.unify(list, found)
    }

    fn atom_to_number(&mut self, atom: Cell, number: Cell) -> Progress {
        let value = match self.store.settle(atom)? {
            Cell::Var(_) => {
                return Err(Error::Fault(
                    "`atom2number` needs an atom, not an unbound variable".to_owned(),
                ));
            }
            value @ (Cell::Int(_) | Cell::Float(_)) => Some(value),
            other => self.store.atom(other)?.and_then(|text| {
                text.trim().parse().ok().map(Cell::Int).or_else(|| decimal(text).map(Cell::Float))
            }),
        };
        value.map_or(Ok(false), |value| self.unify(number, value))
    }

    fn new_document(&mut self, root: Cell, arguments: Cell, document: Cell) -> Progress {
        let (items, end) = self.store.list_items(arguments)?;
        if let (Some(name), Cell::Nil) = (self.store.atom(root)?.map(str::to_owned), end) {
            let name = self.name(&name);
            let built =
                Cell::Compound { name, start: self.store.put(&items), arity: items.len() as u32 };
            return self.unify(document, built);
        }
        let document = self.store.settle(document)?;
        let Some(name) = self.store.name(document).map(str::to_owned) else {
            return Err(Error::Fault(
                "`newdoc` needs a name and a list, or a term to take apart".to_owned(),
            ));
        };
        let name = Cell::Atom(self.name(&name));
        let children = self.store.items(self.store.arguments(document))?;
        let children = self.store.list(children.into_iter());
        Ok(self.unify(root, name)? && self.unify(arguments, children)?)
    }

    fn name(&mut self, name: &str) -> super::store::Name {
        self.store.names.find(name).unwrap_or_else(|| self.store.names.to_mut().intern(name))
    }

    fn file_name(&self, term: Cell) -> Result<String, Error> {
        let wrong = || {
            Error::Fault(format!(
                "a file's name must be an atom, not {}",
                self.store.describe(term)
            ))
        };
        self.store.atom(term)?.map(str::to_owned).ok_or_else(wrong)
    }

    /// Gives one answer for each sample that stands for the file.
    fn read(&mut self, file: Cell, document: Cell, caller: Caller) -> Progress {
        let name = self.file_name(file)?;
        if !self.loaded.contains_key(name.as_str()) {
            let at = self.program.code.sites[caller.site as usize].start;
            let samples = self.finder.find(at, Some(&name)).map_err(Error::Fault)?;
            let roots = samples.into_iter().map(|sample| self.adopt(sample)).collect();
            self.loaded.insert(name.as_str().into(), roots);
        }
        let roots = self.loaded[name.as_str()].clone();
        let equals = self.name("=");
        for &root in roots.iter().skip(1).rev() {
            let start = self.store.put(&[document, root]);
            self.offer(Goal::Call(Cell::Compound { name: equals, start, arity: 2 }, caller));
        }
        roots.first().map_or(Ok(false), |&root| self.unify(document, root))
    }

    /// A document's term.
    pub(super) fn adopt(&mut self, sample: std::sync::Arc<crate::sample::Sample>) -> Cell {
        let id = sample.root().id;
        self.loaded_size += sample.subtree_size(id);
        self.store.documents.push(sample);
        Cell::Node { document: self.store.documents.len() as u32 - 1, id }
    }
}
