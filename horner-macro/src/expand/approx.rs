//! The driver's path for `approx!`, where the fit gives one program for each float type.

use crate::syntax::Macro;
use crate::tokens::{is_punct, rejoin, unwrapped};
use proc_macro2::{TokenStream, TokenTree};

#[cfg(feature = "approx")]
pub use fitted::*;
#[cfg(not(feature = "approx"))]
pub use missing::{expand, explain};

/// The input of the inner call, if this is `explain!(approx!(...))`.
pub fn inside_explain(kind: Macro, input: &TokenStream) -> Option<TokenStream> {
    let tokens: Vec<_> = (kind == Macro::Explain).then(|| input.clone().into_iter().collect())?;
    let tokens = unwrapped(&tokens);
    let [path @ .., TokenTree::Ident(name), bang, TokenTree::Group(inner)] = &tokens[..] else {
        return None;
    };
    let is_path =
        path.iter().all(|token| matches!(token, TokenTree::Ident(_)) || is_punct(token, ":"));
    (is_path && name == "approx" && is_punct(bang, "!"))
        .then(|| rejoin(&inner.stream().into_iter().collect::<Vec<_>>()))
}

#[cfg(feature = "approx")]
mod fitted {
    use crate::algebra;
    use crate::check::{Class, Restriction};
    use crate::emit::{self, Expansion, Programs, UsualCase};
    use crate::error::{Error, Place, Result};
    use crate::fit::{self, Problem, Scheduler};
    use crate::number::{Float, Rational};
    use crate::schedule::{Program, schedule};
    use crate::syntax::{Call, Expr, ExprKind, Given, Primitive, Range};
    use proc_macro2::TokenStream;
    use quote::ToTokens;

    /// What `poly!` would make of `formula`, with the call's options.
    pub fn scheduled(call: &Call, formula: &Expr) -> Option<Program> {
        let call = Call { formula: formula.clone(), ..call.clone() };
        schedule(&call, &algebra::analyze(&call).ok()?).ok()
    }

    /// Works out the numbers in the call's options, and hands them to the fit.
    pub fn problem<'a>(call: &'a Call, scheduler: Scheduler<'a>) -> Result<Problem<'a>> {
        let floats = known_type(call)?.map_or(Float::ALL.to_vec(), |float| vec![float]);
        let number = |expr: &Expr| algebra::number(expr).or_else(|_| fit::number(expr, &floats));
        let mut plain = call.clone();
        if let Some(Given { value: range, place }) = &mut plain.options.over {
            let ends = match range {
                Range::Numbers(low, high) => [Some(&*low), Some(&*high)],
                Range::Open(low, high) => [low.as_ref(), high.as_ref()],
                Range::Rust(_) => return Err(Error::new(place, "`approx!` needs numbers here")),
            };
            // The claim holds the largest float for an open end.
            let end = |end: Option<&Box<Expr>>, open: f64| -> Result<Box<Expr>> {
                let value = end.map_or(Ok(Rational::from_float(open)), |end| number(end))?;
                Ok(Expr { kind: ExprKind::Number(value), place: place.clone() }.into())
            };
            *range = Range::Numbers(end(ends[0], f64::MIN)?, end(ends[1], f64::MAX)?);
        }
        let claim = algebra::claim(&plain)?
            .ok_or_else(|| Error::new(&call.formula.place, "`approx!` needs `over`"))?;
        let point = |expr: &Expr| Ok(Given { value: number(expr)?, place: expr.place.clone() });
        let points = call.options.exact_at.iter().map(point).collect::<Result<_>>()?;
        let within = |Given { value: [low, high], place }: &Given<[Option<Expr>; 2]>| {
            let [low, high] = [low, high].map(|end| end.as_ref().map(number).transpose());
            Ok(Given { value: [low?, high?], place: place.clone() })
        };
        let within = call.options.within.as_ref().map(within).transpose()?;
        Problem::new(call, claim, points, within, scheduler)
    }

    fn known_type(call: &Call) -> Result<Option<Float>> {
        let Some(given) = &call.options.primitive else { return Ok(None) };
        match given.value {
            Primitive::Float(float) => Ok(Some(float)),
            Primitive::Integer(_) => Err(needs_a_float(&given.place)),
        }
    }

    fn needs_a_float(place: &Place) -> Error {
        Error::new(place, "`approx!` needs `f32`, `f64` or a vector of one")
            .help("evaluate in a float")
    }

    pub fn expand(krate: &TokenStream, call: &Call) -> Result<TokenStream> {
        let scheduler = |formula: &Expr| scheduled(call, formula);
        let (known, problem) = (known_type(call)?, problem(call, &scheduler)?);
        let (mut solutions, mut restrictions) = ([None, None], Vec::new());
        // `f64` goes first, because the error for `f32` says whether `f64` would do.
        for float in
            Float::ALL.into_iter().rev().filter(|&float| known.is_none_or(|known| known == float))
        {
            match problem.derived(float) {
                Ok(solution) => solutions[float as usize] = Some(solution),
                Err(error) if known.is_some() => return Err(error),
                Err(error) => restrictions.push((Class::Float(float), error)),
            }
        }
        match &restrictions[..] {
            [(_, double), (_, single)] if single.text() == double.text() => {
                return Err(double.clone());
            }
            _ if known.is_some() => {}
            _ => {
                let others = [Class::Integer, Class::ComplexOrRational];
                restrictions
                    .extend(others.map(|class| (class, needs_a_float(&call.inputs[0].place))));
            }
        }
        let restriction = |(class, error)| Restriction { class, error, decimal: None };
        let expansion = Expansion {
            krate,
            call,
            programs: Programs::ByFloat(solutions.each_ref().map(|it| Some(&it.as_ref()?.program))),
            claim: Some(&problem.claim),
            restrictions: &restrictions.into_iter().map(restriction).collect::<Vec<_>>(),
            primitive: known.map(Primitive::Float),
        };
        let usual = solutions.each_ref().map(|solution| {
            let (program, range) = solution.as_ref()?.usual.as_ref()?;
            Some(UsualCase { program, range: *range })
        });
        Ok(expansion.evaluate_with(usual))
    }

    /// A type that fails is reported in the text, unless every type does.
    pub fn explain(call: &Call) -> Result<TokenStream> {
        let scheduler = |formula: &Expr| scheduled(call, formula);
        let problem = problem(call, &scheduler)?;
        let floats = known_type(call)?.map_or(vec![Float::F64, Float::F32], |float| vec![float]);
        let fits: Vec<_> = floats.iter().map(|&float| problem.solve(float)).collect();
        if let (Err(error), true) = (&fits[0], fits.iter().all(Result::is_err)) {
            return Err(error.clone());
        }
        let texts = fits.iter().zip(floats).map(|(fit, float)| match fit {
            Ok(fit) => problem.explain(fit, float, |program| emit::listing(call, program)),
            Err(error) => format!("{}: {}\n", float.name(), error.text()),
        });
        Ok(texts.collect::<Vec<_>>().join("\n").into_token_stream())
    }
}

#[cfg(not(feature = "approx"))]
mod missing {
    use crate::error::{Error, Place, Result};
    use crate::syntax::Call;
    use proc_macro2::TokenStream;

    pub fn expand(_: &TokenStream, call: &Call) -> Result<TokenStream> {
        explain(call)
    }

    pub fn explain(_: &Call) -> Result<TokenStream> {
        Err(Error::new(&Place::of(&[]), "`approx!` needs horner-runtime's feature `approx`")
            .help("add `features = [\"approx\"]` to the dependency in Cargo.toml"))
    }
}
