//! Compares and sorts values as derived instances do.

use std::cmp::Ordering;

use smol_str::format_smolstr;

use super::data::to_str;
use super::{Eval, Machine, unsupported};
use crate::Value;
use crate::xcuery::syntax::Constructor;

/// The constructors of the library's data types, each type's in their order.
const LIBRARY_CONSTRUCTORS: [&str; 7] = ["Nothing", "Just", "Left", "Right", "LT", "EQ", "GT"];

/// The type classes whose derived instances the evaluator implements.
#[derive(Clone, Copy)]
pub(super) enum Class {
    /// Strict equality, which every data type has.
    Data,
    Eq,
    Ord,
    Show,
}

impl Class {
    fn name(self) -> &'static str {
        match self {
            Class::Data => "Data",
            Class::Eq => "Eq",
            Class::Ord => "Ord",
            Class::Show => "Show",
        }
    }

    fn is_implemented_for(self, constructor: &Constructor) -> bool {
        match self {
            Class::Data => true,
            // A record is shown with its field names, which the parser skips.
            Class::Show if constructor.is_record => false,
            Class::Eq | Class::Ord | Class::Show => {
                constructor.derives.iter().any(|derived| derived == self.name())
            }
        }
    }
}

impl Machine<'_> {
    /// Returns a constructor's position in its type. Fails unless that type derives `class`.
    pub(super) fn derived_index(&self, constructor: &str, class: Class) -> Eval<usize> {
        let index = match self.module.constructors.get(constructor) {
            Some(own) if class.is_implemented_for(own) => Some(own.index),
            Some(_) => None,
            None => LIBRARY_CONSTRUCTORS.iter().position(|&name| name == constructor),
        };
        match index {
            Some(index) => Ok(index),
            None => {
                unsupported(format_smolstr!("the `{}` instance for `{constructor}`", class.name()))
            }
        }
    }

    pub(super) fn compare(&self, left: &Value, right: &Value, class: Class) -> Eval<Ordering> {
        match (left, right) {
            (Value::List(left), Value::List(right)) | (Value::Tuple(left), Value::Tuple(right)) => {
                self.compare_all(left, right, class)
            }
            (Value::Text(left), Value::Text(right)) => Ok(left.cmp(right)),
            (Value::Text(_), Value::List(_)) | (Value::List(_), Value::Text(_)) => {
                Ok(to_str(left)?.cmp(to_str(right)?))
            }
            (Value::Constructor(left), Value::Constructor(right)) => {
                let left_index = self.derived_index(&left.0, class)?;
                match left_index.cmp(&self.derived_index(&right.0, class)?) {
                    Ordering::Equal => self.compare_all(&left.1, &right.1, class),
                    order => Ok(order),
                }
            }
            // A literal such as `1` may stand for a float.
            (&Value::Int(left), Value::Float(_)) => Ok(Value::Float(left as f64).cmp(right)),
            (Value::Float(_), &Value::Int(right)) => Ok(left.cmp(&Value::Float(right as f64))),
            _ => Ok(left.cmp(right)),
        }
    }

    fn compare_all(&self, left: &[Value], right: &[Value], class: Class) -> Eval<Ordering> {
        for (left, right) in left.iter().zip(right) {
            let order = self.compare(left, right, class)?;
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(left.len().cmp(&right.len()))
    }

    /// Sorts by merging, because the standard library's sort cannot handle a comparison that fails.
    pub(super) fn sorted(&self, mut values: Vec<Value>) -> Eval<Vec<Value>> {
        if values.len() < 2 {
            return Ok(values);
        }
        self.budget.spend(values.len())?;
        let mut merged = Vec::with_capacity(values.len());
        let mut right = self.sorted(values.split_off(values.len() / 2))?.into_iter().peekable();
        for left in self.sorted(values)? {
            while let Some(next) = right.peek()
                && self.compare(next, &left, Class::Ord)?.is_lt()
            {
                merged.extend(right.next());
            }
            merged.push(left);
        }
        merged.extend(right);
        Ok(merged)
    }
}
