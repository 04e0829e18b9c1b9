//! Interns the values of a run, so that substitutions are compared and hashed as rows of integers.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smol_str::SmolStr;

use crate::sample::Node;
use crate::{Budget, Element, Stop, Value};

/// With fewer nodes than this, hashing a value again is cheaper than caching its id.
const MIN_CACHED_SIZE: usize = 32;

/// Equal values have the same id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ValueId(u32);

pub(super) const UNBOUND: ValueId = ValueId(u32::MAX);

/// The size and depth of the constructed part of a value. A node of a sample is a leaf.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub(super) size: usize,
    pub(super) depth: usize,
}

/// Identifies a value without looking at its content.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Identity {
    Sample(Node),
    Constructed(*const Element),
}

impl Identity {
    /// Returns the identity of a value that may be large enough to cache.
    fn of(value: &Value) -> Option<Identity> {
        match value {
            Value::Node(node) if node.sample.subtree_size(node.id) >= MIN_CACHED_SIZE => {
                Some(Identity::Sample(node.clone()))
            }
            Value::Element(element) => Some(Identity::Constructed(Arc::as_ptr(element))),
            _ => None,
        }
    }
}

/// An element, regardless of the order of its children.
#[derive(PartialEq, Eq, Hash)]
struct UnorderedKey {
    name: SmolStr,
    attributes: Vec<(SmolStr, SmolStr)>,
    sorted_children: Vec<ValueId>,
}

#[derive(Default)]
pub(super) struct ValuePool {
    values: IndexMap<Value, Extent, FxBuildHasher>,
    /// The ids of large values. Each value is stored too, so that its address is not reused.
    cache: FxHashMap<Identity, (ValueId, Value)>,
    unordered: FxHashMap<UnorderedKey, Value>,
    /// Nodes that are compared by position. They are numbered separately from `values`.
    positions: IndexSet<Node, FxBuildHasher>,
}

impl ValuePool {
    pub(super) fn intern(&mut self, value: Value, budget: &Budget) -> Result<ValueId, Stop> {
        let identity = Identity::of(&value);
        if let Some(identity) = &identity
            && let Some((id, _)) = self.cache.get(identity)
        {
            return Ok(*id);
        }
        let extent = measure(&value, budget)?;
        let cache_entry = match identity {
            Some(Identity::Constructed(_)) if extent.size < MIN_CACHED_SIZE => None,
            Some(identity) => Some((identity, value.clone())),
            None => None,
        };
        let (index, previous) = self.values.insert_full(value, extent);
        budget.hold(usize::from(previous.is_none()))?;
        let id = ValueId(index as u32);
        if let Some((identity, value)) = cache_entry {
            self.cache.insert(identity, (id, value));
        }
        Ok(id)
    }

    pub(super) fn intern_position(&mut self, node: Node) -> ValueId {
        let (index, _) = self.positions.insert_full(node);
        ValueId(index as u32)
    }

    /// Returns the node for an id from [`ValuePool::intern_position`].
    pub(super) fn node_at(&self, id: ValueId) -> Option<&Node> {
        self.positions.get_index(id.0 as usize)
    }

    pub(super) fn get(&self, id: ValueId) -> Option<(&Value, Extent)> {
        self.values.get_index(id.0 as usize).map(|(value, extent)| (value, *extent))
    }

    /// Returns `None` for [`UNBOUND`].
    pub(super) fn value(&self, id: ValueId) -> Option<&Value> {
        self.get(id).map(|(value, _)| value)
    }

    /// Returns the first element seen that differs from `element` at most in the order of its
    /// children. This makes `f{a, b}` and `f{b, a}` the same value.
    pub(super) fn canonical_unordered(
        &mut self,
        element: Element,
        budget: &Budget,
    ) -> Result<Value, Stop> {
        let mut sorted_children = Vec::with_capacity(element.children.len());
        for child in &element.children {
            sorted_children.push(self.intern(child.clone(), budget)?);
        }
        sorted_children.sort_unstable();
        let key = UnorderedKey {
            name: element.name.clone(),
            attributes: element.attributes.clone(),
            sorted_children,
        };
        Ok(self.unordered.entry(key).or_insert_with(|| element.into()).clone())
    }
}

/// Returns the extent of `value`, and charges the budget for hashing it.
pub(super) fn measure(value: &Value, budget: &Budget) -> Result<Extent, Stop> {
    let mut extent = Extent { size: 1, depth: 0 };
    match value {
        Value::Node(node) => budget.spend(node.sample.subtree_size(node.id))?,
        Value::Element(element) => {
            budget.step()?;
            extent.depth = 1;
            for child in &element.children {
                let child = measure(child, budget)?;
                extent.size += child.size;
                extent.depth = extent.depth.max(child.depth + 1);
            }
        }
        _ => {}
    }
    Ok(extent)
}
