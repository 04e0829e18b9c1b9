//! Numbers the values of a run, so that substitutions are compared and hashed as rows of integers.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smol_str::SmolStr;

use crate::sample::Node;
use crate::{Budget, Element, Stop, Value};

/// Below this many nodes, hashing a value again is cheaper than remembering its place.
const LARGE: usize = 32;

/// Equal values have one id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Id(u32);

pub(super) const UNBOUND: Id = Id(u32::MAX);

/// How much of a value was built. A node of a sample counts as one.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub(super) size: usize,
    pub(super) depth: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Place {
    Sample(Node),
    Built(*const Element),
}

type Bag = (SmolStr, Vec<(SmolStr, SmolStr)>, Vec<Id>);

#[derive(Default)]
pub(super) struct Pool {
    values: IndexMap<Value, Extent, FxBuildHasher>,
    /// The value is kept so that no other takes its address.
    large: FxHashMap<Place, (Id, Value)>,
    unordered: FxHashMap<Bag, Value>,
    /// These have ids of their own.
    places: IndexSet<Node, FxBuildHasher>,
}

impl Pool {
    pub(super) fn intern(&mut self, value: Value, budget: &Budget) -> Result<Id, Stop> {
        let place = match &value {
            Value::Node(node) if node.sample.subtree_size(node.id) >= LARGE => {
                Some(Place::Sample(node.clone()))
            }
            Value::Element(element) => Some(Place::Built(Arc::as_ptr(element))),
            _ => None,
        };
        if let Some((id, _)) = place.as_ref().and_then(|place| self.large.get(place)) {
            return Ok(*id);
        }
        let extent = measure(&value, budget)?;
        let place = place.filter(|place| matches!(place, Place::Sample(_)) || extent.size >= LARGE);
        let remembered = place.map(|place| (place, value.clone()));
        let (index, earlier) = self.values.insert_full(value, extent);
        budget.hold(usize::from(earlier.is_none()))?;
        let id = Id(index as u32);
        self.large.extend(remembered.map(|(place, value)| (place, (id, value))));
        Ok(id)
    }

    pub(super) fn intern_place(&mut self, node: Node) -> Id {
        Id(self.places.insert_full(node).0 as u32)
    }

    pub(super) fn place(&self, id: Id) -> Option<&Node> {
        self.places.get_index(id.0 as usize)
    }

    pub(super) fn get(&self, id: Id) -> Option<(&Value, Extent)> {
        self.values.get_index(id.0 as usize).map(|(value, extent)| (value, *extent))
    }

    pub(super) fn value(&self, id: Id) -> Option<&Value> {
        self.get(id).map(|(value, _)| value)
    }

    /// The first element seen with these children in any order. So `f{a, b}` and `f{b, a}` are one value.
    pub(super) fn representative(
        &mut self,
        element: Element,
        budget: &Budget,
    ) -> Result<Value, Stop> {
        let children = element.children.iter().map(|child| self.intern(child.clone(), budget));
        let mut children = children.collect::<Result<Vec<_>, _>>()?;
        children.sort_unstable();
        let bag = (element.name.clone(), element.attributes.clone(), children);
        Ok(self.unordered.entry(bag).or_insert_with(|| element.into()).clone())
    }
}

/// Also pays for hashing the value.
pub(super) fn measure(value: &Value, budget: &Budget) -> Result<Extent, Stop> {
    let mut extent = Extent { size: 1, depth: 0 };
    match value {
        Value::Node(node) => budget.spend(node.sample.subtree_size(node.id))?,
        Value::Element(element) => {
            budget.step()?;
            extent.depth = 1;
            for child in &element.children {
                let child = measure(child, budget)?;
                extent = Extent {
                    size: extent.size + child.size,
                    depth: extent.depth.max(child.depth + 1),
                };
            }
        }
        _ => {}
    }
    Ok(extent)
}
