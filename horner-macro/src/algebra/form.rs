//! Atoms: the pieces of a formula that stay whole. A polynomial is a [`Sum`] over them, so that
//! `(x - 2)^3 + 5(x - 2)` is an ordinary cubic in the atom `x - 2`.

use super::sum::{AtomId, Monomial, Sum};
use crate::number::Rational;
use crate::syntax::Basis;
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// The input whose index is this atom's id.
    Input,
    /// A sum that the author put in parentheses.
    Group(Rc<Sum>),
    Quotient(Rc<Sum>, Rc<Sum>),
    /// Two factors that must stay in this order. Only under the option `numbers`.
    Product(Rc<Sum>, Rc<Sum>),
    /// The polynomial whose coefficients are in the Rust list `input`, at `argument`.
    List {
        basis: Basis,
        input: usize,
        argument: Rc<Sum>,
    },
}

impl Atom {
    /// The sums inside this atom.
    pub fn sums(&self) -> Vec<&Sum> {
        match self {
            Self::Input => Vec::new(),
            Self::Group(sum) | Self::List { argument: sum, .. } => vec![sum],
            Self::Quotient(a, b) | Self::Product(a, b) => vec![a, b],
        }
    }
}

/// The degree in each input.
pub type Degrees = HashMap<AtomId, u64>;

/// All the atoms of one formula. Equal atoms have one id, and an atom refers only to earlier ones.
#[derive(Clone, Debug)]
pub struct Form {
    atoms: Vec<Atom>,
    degrees: HashMap<AtomId, Degrees>,
    ids: HashMap<Atom, AtomId>,
    /// For each atom, whether its place in a product matters. `None` if all of them commute.
    ordered: Option<Vec<bool>>,
}

impl Form {
    pub fn new(inputs: usize) -> Self {
        let atoms = vec![Atom::Input; inputs];
        Self { atoms, degrees: HashMap::new(), ids: HashMap::new(), ordered: None }
    }

    /// A form in which only the variable is known to commute with the other inputs.
    pub fn with_order(inputs: usize, variable: Option<AtomId>) -> Self {
        let ordered = (0..inputs).map(|input| Some(input) != variable).collect();
        Self { ordered: Some(ordered), ..Self::new(inputs) }
    }

    pub fn is_ordered(&self, atom: AtomId) -> bool {
        self.ordered.as_ref().is_some_and(|ordered| ordered[atom])
    }

    pub fn has_ordered(&self, sum: &Sum) -> bool {
        self.ordered.is_some() && sum.atoms().any(|atom| self.is_ordered(atom))
    }

    pub fn atom(&self, id: AtomId) -> &Atom {
        &self.atoms[id]
    }

    pub fn is_input(&self, atom: AtomId) -> bool {
        matches!(self.atom(atom), Atom::Input)
    }

    /// Whether each term is a number, or a number times one input.
    pub fn is_linear(&self, sum: &Sum) -> bool {
        sum.terms().all(|(monomial, _)| match monomial[..] {
            [] => true,
            [(atom, 1)] => self.is_input(atom),
            _ => false,
        })
    }

    /// What is inside the parentheses, if `monomial` is one group and nothing else.
    pub fn bare_group(&self, monomial: &[(AtomId, u32)]) -> Option<&Sum> {
        let [(atom, 1)] = *monomial else { return None };
        let Atom::Group(inner) = self.atom(atom) else { return None };
        Some(inner)
    }

    pub fn group(&mut self, sum: Sum) -> AtomId {
        self.intern(Atom::Group(sum.into()))
    }

    pub fn quotient(&mut self, above: Sum, below: Sum) -> AtomId {
        self.intern(Atom::Quotient(above.into(), below.into()))
    }

    pub fn product(&mut self, left: Sum, right: Sum) -> AtomId {
        self.intern(Atom::Product(left.into(), right.into()))
    }

    pub fn intern(&mut self, atom: Atom) -> AtomId {
        if let Some(&id) = self.ids.get(&atom) {
            return id;
        }
        let mut highest = Degrees::new();
        for sum in atom.sums() {
            // The degrees of a product's second factor add to those of its first.
            let before =
                if let Atom::Product(..) = atom { highest.clone() } else { Degrees::new() };
            for (input, degree) in sum.terms().flat_map(|(monomial, _)| self.degrees(monomial)) {
                let known = highest.entry(input).or_default();
                *known = (degree + before.get(&input).unwrap_or(&0)).max(*known);
            }
        }
        let is_ordered = matches!(atom, Atom::List { .. })
            || atom.sums().into_iter().any(|sum| self.has_ordered(sum));
        self.ordered.iter_mut().for_each(|ordered| ordered.push(is_ordered));
        let id = self.atoms.len();
        self.degrees.insert(id, highest);
        self.ids.insert(atom.clone(), id);
        self.atoms.push(atom);
        id
    }

    /// The degrees as written: nothing is assumed to cancel, and a quotient has the higher degree of
    /// its two sides.
    pub fn degrees(&self, monomial: &Monomial) -> Degrees {
        let mut total = Degrees::new();
        for &(atom, power) in monomial {
            let mut add =
                |input, degree: u64| *total.entry(input).or_default() += degree * u64::from(power);
            match self.atom(atom) {
                Atom::Input => add(atom, 1),
                _ => self.degrees[&atom].iter().for_each(|(&input, &degree)| add(input, degree)),
            }
        }
        total
    }

    pub fn depends(&self, atom: AtomId, input: AtomId) -> bool {
        atom == input || self.degrees.get(&atom).is_some_and(|degrees| degrees.contains_key(&input))
    }

    /// The atoms that these sums use, directly or not, in an order in which they can be evaluated.
    pub fn needed<'a>(&'a self, sums: impl IntoIterator<Item = &'a Sum>) -> Vec<AtomId> {
        let mut needed = vec![false; self.atoms.len()];
        let mut pending: Vec<&Sum> = sums.into_iter().collect();
        while let Some(sum) = pending.pop() {
            for atom in sum.atoms() {
                if !std::mem::replace(&mut needed[atom], true) {
                    pending.extend(self.atom(atom).sums());
                }
            }
        }
        (0..self.atoms.len()).filter(|&id| needed[id]).collect()
    }

    /// Whether `input` stands in a denominator.
    pub fn divides_by(&self, sum: &Sum, input: AtomId) -> bool {
        self.needed([sum]).into_iter().any(|id| match self.atom(id) {
            Atom::Quotient(_, below) => below.atoms().any(|atom| self.depends(atom, input)),
            _ => false,
        })
    }

    /// If `sum` is a plain polynomial in one atom that is linear in `input`: that atom and its slope.
    pub fn linear_base(&self, sum: &Sum, input: AtomId) -> Option<(AtomId, Rational)> {
        let mut varying = sum.atoms().filter(|&atom| self.depends(atom, input));
        let base = varying.next().unwrap_or(input);
        if varying.any(|atom| atom != base) {
            return None;
        }
        match self.atom(base) {
            Atom::Input => Some((base, 1.into())),
            Atom::Group(inner)
                if inner.atoms().filter(|&atom| self.depends(atom, input)).count() == 1 =>
            {
                Some((base, inner.coefficient(&vec![(input, 1)])))
                    .filter(|(_, slope)| !slope.is_zero())
            }
            _ => None,
        }
    }
}
