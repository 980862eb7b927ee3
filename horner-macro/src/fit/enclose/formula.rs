//! A formula as a flat list of operations, and its Taylor expansion on a piece of the range.

use super::ball::Ball;
use super::elementary::PI;
use super::functions::Unary;
use super::series::Series;
use super::taylor::{Expansion, Span};
use crate::algebra::unclear_tower;
use crate::error::{Error, Place, Result};
use crate::fit::effort::{Work, spend};
use crate::limits::{self, Limit};
use crate::number::Float;
use crate::syntax::{Basis, Comparison, Expr, ExprKind, Factor, Function, If, List};

/// With more nodes or more `Formula::work`, a range could not be covered in reasonable time.
const MOST_WORK: usize = 600;

const TOO_SMALL: &str = "is too small, or cancels too much,";

/// An operation on earlier nodes, by index.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Node {
    Variable,
    Constant(Ball),
    Negated(usize),
    Sum(usize, usize),
    Product(usize, usize),
    Quotient(usize, usize),
    Unary(Unary, usize),
    Larger(usize, usize),
    /// `below` where the variable or its absolute value is less than `bound`, and `above` where it
    /// is greater. The bound is rounded to the type, so a formula with this has no expansion.
    If {
        of_abs: bool,
        or_equal: bool,
        bound: Ball,
        below: usize,
        above: usize,
    },
}

/// The first node of a formula that could not be enclosed.
#[derive(Clone, Debug)]
pub struct Fault {
    node: usize,
    /// What a function needs of its argument, and what it got at the anchor.
    pub domain: Option<(String, f64)>,
    /// Otherwise a smaller piece may do.
    pub is_at_anchor: bool,
}

pub struct Formula {
    nodes: Vec<Node>,
    places: Vec<Place>,
    result: usize,
    variable: String,
}

impl Formula {
    /// Every input of `expr` is taken to be the variable.
    pub fn new(expr: &Expr, variable: &str) -> Result<Self> {
        let mut formula =
            Self { nodes: Vec::new(), places: Vec::new(), result: 0, variable: variable.into() };
        formula.result = formula.read(expr)?;
        Ok(formula)
    }

    /// `build` adds each node by the function that it is given, and returns the index of the result.
    pub fn of_nodes(
        place: &Place,
        variable: &str,
        build: impl FnOnce(&mut dyn FnMut(Node) -> Option<usize>) -> Option<usize>,
    ) -> Option<Self> {
        let mut formula =
            Self { nodes: Vec::new(), places: Vec::new(), result: 0, variable: variable.into() };
        formula.result = build(&mut |node| formula.push(node, place).ok())?;
        Some(formula)
    }

    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn result(&self) -> usize {
        self.result
    }

    /// The value of an option, which has no inputs.
    pub fn number(expr: &Expr) -> Result<Ball> {
        let formula = Self::new(expr, "")?;
        Ok(formula.constant(formula.result).unwrap_or(Ball::UNKNOWN))
    }

    /// About how many products of two series one expansion takes.
    pub fn work(&self) -> usize {
        let work = |node: &Node| match node {
            Node::Variable | Node::Constant(_) | Node::Negated(_) | Node::If { .. } => 0,
            Node::Sum(..) | Node::Product(..) | Node::Quotient(..) | Node::Larger(..) => 1,
            Node::Unary(Unary::Named(Function::Erf | Function::Erfc) | Unary::ScaledErfc, _) => 24,
            Node::Unary(..) => 6,
        };
        1 + self.nodes.iter().map(work).sum::<usize>()
    }

    /// `x = 1.571`.
    pub fn location(&self, x: f64) -> String {
        format!("{} = {}", self.variable, four_digits(x))
    }

    pub fn place(&self) -> &Place {
        &self.places[self.result]
    }

    pub fn value(&self, x: f64) -> Result<Ball> {
        let span = Span::new(x, x, x);
        // A removable singularity needs derivatives.
        let expansion = self.expand(&span, 1).or_else(|_| self.expand(&span, 12));
        Ok(expansion.map_err(|fault| self.error(&fault, x))?.at_anchor.value())
    }

    pub fn expand(&self, span: &Span, terms: usize) -> std::result::Result<Expansion, Fault> {
        Ok(self.expand_nodes(self.nodes.len(), span, terms)?.swap_remove(self.result))
    }

    /// The expansions of the first `count` nodes.
    fn expand_nodes(
        &self,
        count: usize,
        span: &Span,
        terms: usize,
    ) -> std::result::Result<Vec<Expansion>, Fault> {
        spend(Work::Convolution, count * terms * terms);
        let mut values = Vec::with_capacity(count);
        for (index, &node) in self.nodes[..count].iter().enumerate() {
            let value = apply(node, index, |operand| &values[operand], span, terms)?;
            values.push(value);
        }
        Ok(values)
    }

    fn node_at(&self, node: usize, x: f64) -> Ball {
        let values = self.expand_nodes(node + 1, &Span::new(x, x, x), 1);
        values.map_or(Ball::UNKNOWN, |values| values[node].at_anchor.value())
    }

    /// Whether, around `x`, the node has underflowed or cancelled so far that no ball can tell it
    /// from zero. At a true zero that holds for one point at most.
    fn is_lost(&self, node: usize, x: f64) -> bool {
        let step = if x == 0.0 { 1e-6 } else { x * 1e-6 };
        let is_lost = |ball: Ball| ball.largest() < 1e-270 || ball.largest() < 1e3 * ball.radius;
        !self.node_at(node, x).is_zero()
            && [x - step, x + step].into_iter().any(|x| is_lost(self.node_at(node, x)))
    }

    /// The error for a formula whose relative error cannot be bounded near `x`, if that is not the
    /// fault of a zero.
    pub fn too_small(&self, x: f64) -> Option<Error> {
        self.is_lost(self.result, x).then(|| {
            let message = format!(
                "near {} this {TOO_SMALL} for a relative error to be bounded",
                self.location(x)
            );
            Error::new(self.place(), message)
                .help("use `max_error`, or a range that leaves that place out")
        })
    }

    pub fn error(&self, fault: &Fault, x: f64) -> Error {
        let (place, at) = (&self.places[fault.node], self.location(x));
        let message = match (&fault.domain, self.nodes[fault.node]) {
            (Some((need, got)), _) => format!("{need}, but at {at} it gets {}", four_digits(*got)),
            (_, Node::Quotient(_, divisor)) if self.is_lost(divisor, x) => {
                format!("near {at} the divisor {TOO_SMALL} to work with")
            }
            // A quotient that fails at a point where its divisor is not zero has overflowed.
            (_, Node::Quotient(_, divisor))
                if !fault.is_at_anchor || self.node_at(divisor, x).least() == 0.0 =>
            {
                format!("this has a pole near {at}, or a 0/0 whose limit cannot be found")
            }
            (_, Node::Unary(Unary::Named(Function::Tan) | Unary::OfPiTimes(_), _)) => {
                format!("this has a pole near {at}")
            }
            _ => format!("this is infinite near {at}, or too large to work with"),
        };
        Error::new(place, message).help("choose a range for `over` that leaves that place out")
    }

    fn constant(&self, index: usize) -> Option<Ball> {
        if let Node::Constant(value) = self.nodes[index] { Some(value) } else { None }
    }

    /// Works out a node whose operands are constants, and shares equal nodes.
    fn push(&mut self, mut node: Node, place: &Place) -> Result<usize> {
        let operands = match node {
            Node::Variable | Node::Constant(_) | Node::If { .. } => None,
            Node::Negated(a) | Node::Unary(_, a) => Some([a, a]),
            Node::Sum(a, b) | Node::Product(a, b) | Node::Quotient(a, b) | Node::Larger(a, b) => {
                Some([a, b])
            }
        };
        if let Some([(a, Some(first)), (_, Some(second))]) =
            operands.map(|pair| pair.map(|index| (index, self.constant(index))))
        {
            let values = [first, second].map(|value| Expansion::constant(value, 1));
            let operand = |index| &values[usize::from(index != a)];
            node = Node::Constant(match apply(node, 0, operand, &Span::new(0.0, 0.0, 0.0), 1) {
                Ok(value) => value.at_anchor.value(),
                Err(Fault { domain: Some((need, got)), .. }) => {
                    let message = format!("{need}, not {}", four_digits(got));
                    return Err(Error::new(place, message).help("correct the number"));
                }
                Err(_) => Ball::UNKNOWN,
            });
        }
        if matches!(node, Node::Constant(value) if !value.is_known()) {
            return Err(Error::new(place, "this is infinite, or too large to work with")
                .help("keep every number below 1e290, and every divisor away from zero"));
        }
        if let Some(index) = self.nodes.iter().position(|&other| other == node) {
            return Ok(index);
        }
        if self.nodes.len().max(self.work()) >= MOST_WORK {
            return Err(Error::new(place, "this formula is too long for `approx!`").help(
                "keep to about 100 terms or 80 calls of functions, or use `poly!` for a polynomial",
            ));
        }
        self.nodes.push(node);
        self.places.push(place.clone());
        Ok(self.nodes.len() - 1)
    }

    fn read(&mut self, expr: &Expr) -> Result<usize> {
        let place = &expr.place;
        let node = match &expr.kind {
            ExprKind::Number(value) => Node::Constant(Ball::of(value)),
            ExprKind::Pi => Node::Constant(PI),
            ExprKind::Input(_) => Node::Variable,
            ExprKind::Negated(inner) => Node::Negated(self.read(inner)?),
            ExprKind::Sum(terms) => {
                let terms = terms.iter().map(|term| self.read(term)).collect::<Result<_>>()?;
                return self.join(terms, Node::Sum, place);
            }
            ExprKind::Product(factors) => return self.product(factors.iter(), place),
            ExprKind::Power { tower: true, .. } => return Err(unclear_tower(place)),
            ExprKind::Power { base, exponent, .. } => return self.power(base, exponent, place),
            ExprKind::List(list) => return self.list(list, place),
            ExprKind::Extremum { is_max, operands } => {
                let mut pair = [self.read(&operands[0])?, self.read(&operands[1])?];
                if *is_max {
                    return self.push(Node::Larger(pair[0], pair[1]), place);
                }
                for operand in &mut pair {
                    *operand = self.push(Node::Negated(*operand), place)?;
                }
                Node::Negated(self.push(Node::Larger(pair[0], pair[1]), place)?)
            }
            ExprKind::If(choice) => self.choice(choice)?,
            ExprKind::Function(function, argument) => self.call(*function, argument)?,
        };
        self.push(node, place)
    }

    fn choice(&mut self, If { condition, then, otherwise }: &If) -> Result<Node> {
        let bound = Self::number(&condition.bound)?;
        if Float::ALL.iter().any(|&float| bound.rounded(float).is_none()) {
            let message = "this cannot be worked out closely enough to round it, as a condition's bound must be";
            return Err(Error::new(&condition.bound.place, message).help("write the number itself"));
        }
        let (of_abs, then, otherwise) = (condition.of_abs, self.read(then)?, self.read(otherwise)?);
        let (or_equal, below, above) = match condition.comparison {
            Comparison::Less => (false, then, otherwise),
            Comparison::LessOrEqual => (true, then, otherwise),
            Comparison::Greater => (true, otherwise, then),
            Comparison::GreaterOrEqual => (false, otherwise, then),
        };
        Ok(Node::If { of_abs, or_equal, bound, below, above })
    }

    /// A written list, by Horner's rule or Clenshaw's recurrence.
    fn list(&mut self, list: &List, place: &Place) -> Result<usize> {
        let (x, zero) =
            (self.read(&list.argument)?, self.push(Node::Constant(Ball::exact(0.0)), place)?);
        let (mut next, mut after_next) = (zero, zero);
        for (k, entry) in list.written().iter().enumerate().rev() {
            let mut terms = vec![self.read(entry)?, self.push(Node::Product(next, x), place)?];
            if list.basis == Basis::Chebyshev {
                terms.extend((k > 0).then_some(terms[1]));
                terms.push(self.push(Node::Negated(after_next), place)?);
            }
            (next, after_next) = (self.join(terms, Node::Sum, place)?, next);
        }
        Ok(next)
    }

    /// With no operands, this is 1.
    fn join(&mut self, all: Vec<usize>, by: fn(usize, usize) -> Node, at: &Place) -> Result<usize> {
        match all.split_first() {
            Some((&first, rest)) => rest.iter().try_fold(first, |a, &b| self.push(by(a, b), at)),
            None => self.push(Node::Constant(Ball::ONE), at),
        }
    }

    /// Divides last, so that `1/x * sin(x)` has no pole.
    fn product<'a>(
        &mut self,
        factors: impl Iterator<Item = &'a Factor>,
        place: &Place,
    ) -> Result<usize> {
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for Factor { divides, expr } in factors {
            if *divides { &mut below } else { &mut above }.push(self.read(expr)?);
        }
        let above = self.join(above, Node::Product, place)?;
        if below.is_empty() {
            return Ok(above);
        }
        let below = self.join(below, Node::Product, place)?;
        self.push(Node::Quotient(above, below), place)
    }

    fn call(&mut self, function: Function, argument: &Expr) -> Result<Node> {
        let is_circular = matches!(function, Function::Sin | Function::Cos | Function::Tan);
        let factors =
            if let ExprKind::Product(factors) = &argument.kind { &factors[..] } else { &[] };
        let is_pi = |factor: &Factor| !factor.divides && matches!(factor.expr.kind, ExprKind::Pi);
        Ok(match factors.iter().position(is_pi).filter(|_| is_circular) {
            Some(pi) => {
                let others = factors[..pi].iter().chain(&factors[pi + 1..]);
                Node::Unary(Unary::OfPiTimes(function), self.product(others, &argument.place)?)
            }
            None => Node::Unary(Unary::Named(function), self.read(argument)?),
        })
    }

    fn power(&mut self, base: &Expr, exponent: &Expr, place: &Place) -> Result<usize> {
        let power = self.read(exponent)?;
        let logarithm = if let ExprKind::Function(Function::Exp, argument) = &base.kind {
            self.read(argument)?
        } else {
            let base = self.read(base)?;
            match self.constant(power) {
                Some(value) if value == Ball::exact(value.high.round()) => {
                    return self.whole_power(base, value.high, place);
                }
                Some(value) => return self.push(Node::Unary(Unary::Power(value), base), place),
                None => self.push(Node::Unary(Unary::LnOfBase, base), place)?,
            }
        };
        let product = self.push(Node::Product(logarithm, power), place)?;
        self.push(Node::Unary(Unary::Named(Function::Exp), product), place)
    }

    fn whole_power(&mut self, base: usize, power: f64, place: &Place) -> Result<usize> {
        if power.abs() > f64::from(limits::DEGREE) {
            return Err(Limit::Degree.at(place).help("write it with `exp` and `ln`"));
        }
        let (mut rest, mut square, mut factors) = (power.abs() as u32, base, Vec::new());
        while rest > 0 {
            factors.extend((rest % 2 == 1).then_some(square));
            rest /= 2;
            if rest > 0 {
                square = self.push(Node::Product(square, square), place)?;
            }
        }
        let product = self.join(factors, Node::Product, place)?;
        if power >= 0.0 {
            return Ok(product);
        }
        let one = self.push(Node::Constant(Ball::ONE), place)?;
        self.push(Node::Quotient(one, product), place)
    }
}

fn apply<'a>(
    node: Node,
    index: usize,
    operand: impl Fn(usize) -> &'a Expansion,
    span: &Span,
    terms: usize,
) -> std::result::Result<Expansion, Fault> {
    let value = match node {
        Node::Variable => Expansion::variable(span, terms),
        Node::Constant(value) => return Ok(Expansion::constant(value, terms)),
        Node::Negated(a) => return Ok(operand(a).map(Series::negated)),
        Node::Sum(a, b) => operand(a).with(operand(b), Series::plus),
        Node::Product(a, b) => operand(a).with(operand(b), Series::times),
        Node::Quotient(a, b) => operand(a).over(operand(b)),
        Node::Larger(a, b) => operand(a).larger(operand(b)),
        Node::If { .. } => Expansion::constant(Ball::UNKNOWN, terms),
        Node::Unary(unary, a) => {
            let argument = operand(a).at_anchor.value();
            if let Some(need) = unary.unmet_need(argument) {
                let domain = Some((need, argument.high));
                return Err(Fault { node: index, domain, is_at_anchor: true });
            }
            operand(a).map(|series| unary.of(series))
        }
    };
    let is_at_anchor = !value.at_anchor.value().is_known();
    if is_at_anchor || !value.anywhere.value().is_known() {
        return Err(Fault { node: index, domain: None, is_at_anchor });
    }
    Ok(value.tightened(span))
}

/// Adding zero drops the sign of -0.0, which means nothing in a formula.
fn four_digits(x: f64) -> String {
    crate::check::four_digits(x + 0.0)
}
