//! The library functions that cannot be written in Curry, or would be slow there.

use std::rc::Rc;

use offside_text::entities::{html_text, replace_references};
use smol_str::format_smolstr;

use super::data::{items, list, string};
use super::{Cell, Env, Eval, Halt, Head, Machine, Ref, Work, ill_typed, outside};
use crate::Value;
use crate::sample::{self, Options};
use crate::value::term::Term;

pub(super) fn arity(name: &str) -> Option<usize> {
    Some(match name {
        "length" | "show" | "read" | "error" | "ord" | "chr" | "sort" | "textOf" | "tagOf"
        | "parseXmlString" | "truncate" | "round" | "floor" | "ceiling" | "sqrt" | "toFloat"
        | "htmlText" | "primEvaluated" | "primChoice" | "primSample" | "primCode" | "set0" => 1,
        "+" | "-" | "*" | "/" | "div" | "mod" | "quot" | "rem" | "==" | "===" | "compare"
        | "++" | "primSet" | "primStep" => 2,
        _ => return None,
    })
}

fn float(value: &Value) -> Eval<f64> {
    match *value {
        Value::Int(number) => Ok(number as f64),
        Value::Float(number) => Ok(number),
        _ => ill_typed(),
    }
}

fn integer(number: Option<i64>) -> Eval<Value> {
    number.map_or_else(|| outside("an integer of more than 64 bits"), |it| Ok(Value::Int(it)))
}

fn arithmetic(operator: &str, left: &Value, right: &Value) -> Eval<Value> {
    if let (&Value::Int(left), &Value::Int(right), false) = (left, right, operator == "/") {
        let rounds_up =
            || left.checked_rem(right).is_some_and(|rest| rest != 0 && (rest < 0) != (right < 0));
        return integer(match operator {
            "+" => left.checked_add(right),
            "-" => left.checked_sub(right),
            "*" => left.checked_mul(right),
            _ if right == 0 => return Err(Halt::Error("division by zero".into())),
            "quot" => left.checked_div(right),
            "rem" => left.checked_rem(right),
            "div" => left.checked_div(right).map(|quotient| quotient - i64::from(rounds_up())),
            _ => left.checked_rem(right).map(|rest| if rounds_up() { rest + right } else { rest }),
        });
    }
    let (left, right) = (float(left)?, float(right)?);
    Ok(Value::Float(match operator {
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "/" => left / right,
        _ => return ill_typed(),
    }))
}

fn rounded(function: &str, number: f64) -> Eval<Value> {
    let whole = match function {
        "truncate" => number.trunc(),
        "floor" => number.floor(),
        "ceiling" => number.ceil(),
        _ => number.round_ties_even(),
    };
    integer((whole.abs() < i64::MAX as f64).then_some(whole as i64))
}

/// What `read` gives depends on a type, which the text tells only for numbers.
fn read(text: &str) -> Eval<Value> {
    let numeral = text.trim();
    let digits = numeral.strip_prefix('-').unwrap_or(numeral);
    let is_digit = |char: char| char.is_ascii_digit();
    match numeral.parse() {
        _ if !digits.is_empty() && digits.chars().all(is_digit) => integer(numeral.parse().ok()),
        Ok(number) if digits.starts_with(is_digit) && digits.ends_with(is_digit) => {
            Ok(Value::Float(number))
        }
        _ => outside(format_smolstr!("`read` of {}", Value::text(text).abridged(30))),
    }
}

fn text_of(nodes: &Value) -> Value {
    let all = Term::of(nodes).items().flat_map(|node| node.subtree(None));
    let texts: Vec<&str> = all.filter_map(|node| node.text()).filter(|it| !it.is_empty()).collect();
    Value::text(texts.join(" "))
}

impl<'m> Machine<'m> {
    pub(super) fn native(&mut self, name: &'m str, arguments: &[Ref]) -> Eval<Head<'m>> {
        let value = match (name, arguments) {
            ("++", &[left, right]) => return self.append(left, right),
            ("primSet", &[function, argument]) => self.all_values(function, &[argument])?,
            ("set0", &[constant]) => {
                let values = self.all_values(constant, &[])?;
                return Ok(Head::Constructor("Values", [self.done(Head::Data(values))].into()));
            }
            ("primChoice", _) => Value::Bool(self.choose(2) == 0),
            ("primEvaluated", &[cell]) => self.force(cell).map(|_| Value::Bool(true))?,
            ("length", &[list]) => Value::Int(self.length(list)? as i64),
            (_, &[only]) => self.value(only).and_then(|value| self.unary(name, &value))?,
            (_, &[left, right]) => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                match name {
                    "==" => Value::Bool(self.compare(&left, &right, "Eq")?.is_eq()),
                    "===" => Value::Bool(self.compare(&left, &right, "Data")?.is_eq()),
                    "compare" => {
                        let order = self.compare(&left, &right, "Ord")?;
                        let name = ["LT", "EQ", "GT"][(order as isize + 1) as usize];
                        return Ok(Head::Constructor(name, Rc::default()));
                    }
                    "primStep" => {
                        let code = arithmetic("+", &left, &self.unary("primCode", &right)?)?;
                        if matches!(right, Value::Char(_)) {
                            self.unary("chr", &code)?
                        } else {
                            code
                        }
                    }
                    _ => arithmetic(name, &left, &right)?,
                }
            }
            _ => return ill_typed(),
        };
        Ok(Head::Data(value))
    }

    /// The function's own choices belong to the set, so it is evaluated anew inside.
    fn all_values(&mut self, function: Ref, arguments: &[Ref]) -> Eval<Value> {
        let mut values = Vec::new();
        self.collect(&mut values, usize::MAX, |machine| {
            let function = match machine.cells[function.0 as usize] {
                Cell::Thunk { work, env, .. } => machine.perform(work, env)?,
                Cell::Done(ref head) => head.clone(),
            };
            machine.apply(function, arguments).and_then(|step| machine.finish(step))
        })?;
        Ok(list(values))
    }

    fn unary(&mut self, name: &str, value: &Value) -> Eval<Value> {
        Ok(match (name, value) {
            ("show", _) => Value::text(self.show(value, false)?),
            ("read", _) => read(string(value)?)?,
            ("error", _) => return Err(Halt::Error(string(value)?.into())),
            ("ord" | "primCode", &Value::Char(char)) => Value::Int(u32::from(char).into()),
            ("primCode", Value::Int(_) | Value::Float(_)) => value.clone(),
            ("chr", &Value::Int(code)) => match u32::try_from(code).ok().and_then(char::from_u32) {
                Some(char) => Value::Char(char),
                None => return outside(format_smolstr!("`chr {code}`")),
            },
            ("sort", Value::Text(text)) if text.is_empty() => value.clone(),
            ("sort", _) => list(self.sorted(items(value)?)?),
            ("textOf", Value::List(_)) => text_of(value),
            ("tagOf", _) => Value::text(value.name().unwrap_or_default()),
            ("parseXmlString", _) => {
                let options = Options {
                    as_curry: true,
                    nesting: self.budget.limits().nesting,
                    ..Options::default()
                };
                match sample::read("string", string(value)?.to_owned(), &options) {
                    Ok(loaded) => Value::list([loaded.sample.root().into()]),
                    Err(fault) => return outside(format_smolstr!("`parseXmlString`: {fault}")),
                }
            }
            ("htmlText", _) => {
                Value::TextNode(replace_references(string(value)?, html_text).into())
            }
            ("sqrt", _) => Value::Float(float(value)?.sqrt()),
            ("toFloat", _) => Value::Float(float(value)?),
            ("truncate" | "round" | "floor" | "ceiling", _) => rounded(name, float(value)?)?,
            ("primSample", _) => match self.documents.find(self.offset, Some(string(value)?)) {
                Ok(samples) => samples[self.choose(samples.len())].root().into(),
                Err(problem) => return outside(format_smolstr!("`readXmlFile`: {problem}")),
            },
            _ => return ill_typed(),
        })
    }

    /// A merge sort, since a comparison may be refused.
    fn sorted(&self, mut values: Vec<Value>) -> Eval<Vec<Value>> {
        if values.len() < 2 {
            return Ok(values);
        }
        self.budget.spend(values.len())?;
        let mut merged = Vec::with_capacity(values.len());
        let mut right = self.sorted(values.split_off(values.len() / 2))?.into_iter().peekable();
        for left in self.sorted(values)? {
            while right
                .peek()
                .map_or(Ok(false), |it| self.compare(it, &left, "Ord").map(|it| it.is_lt()))?
            {
                merged.extend(right.next());
            }
            merged.push(left);
        }
        merged.extend(right);
        Ok(merged)
    }

    pub(super) fn append(&mut self, left: Ref, right: Ref) -> Eval<Head<'m>> {
        let (items, from) = match self.force(left)? {
            Head::Data(Value::Text(text)) if !text.is_empty() => (Value::Text(text), 0),
            Head::Data(Value::List(items)) if !items.is_empty() => (Value::List(items), 0),
            Head::Packed { items, from, tail: None } => (items, from),
            Head::Packed { items, from, tail: Some(tail) } => {
                let tail = Some(self.thunk(Work::Append(tail, right), Env::LIBRARY));
                return Ok(Head::Packed { items, from, tail });
            }
            list => {
                let Some((first, rest)) = self.uncons(list)? else { return self.force(right) };
                let rest = self.thunk(Work::Append(rest, right), Env::LIBRARY);
                return Ok(Head::Cons(first, rest));
            }
        };
        Ok(Head::Packed { items, from, tail: Some(right) })
    }

    fn length(&mut self, list: Ref) -> Eval<usize> {
        let (mut length, mut rest) = (0, Some(list));
        while let Some(list) = rest {
            self.tick()?;
            let (items, from, tail) = match self.force(list)? {
                Head::Cons(_, tail) => (Value::text("."), 0, Some(tail)),
                Head::Packed { items, from, tail } => (items, from, tail),
                Head::Data(items) => (items, 0, None),
                _ => return ill_typed(),
            };
            length += match &items {
                Value::Text(text) => text[from..].chars().count(),
                Value::List(items) => items.len() - from,
                _ => return ill_typed(),
            };
            rest = tail;
        }
        Ok(length)
    }
}
