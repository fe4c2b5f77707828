//! A solution of one demand, as the tree of rules that builds it.

use super::Materials;
use super::demand::Demand;
use crate::halt::deep;
use crate::term::{Atom, Constraint, Context, Perm, Spelling, Symbol, Term, Theory, Var};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// The Talk's enumeration rules.
#[derive(Clone)]
pub enum Former {
    Var,
    Func(Symbol),
    Tuple,
    /// With no atom, it binds one that nothing else mentions.
    Abs(Option<Atom>),
    /// AC Func, and its case of two arguments. Each part comes once under each of its permutations.
    Orbits(Symbol, Theory, Vec<Rc<[Perm]>>),
}

pub struct Template {
    pub demand: Rc<Demand>,
    pub former: Former,
    pub parts: Vec<Rc<Template>>,
}

/// One use of a rule, for a student to read.
pub struct BuildStep {
    pub depth: usize,
    pub rule: &'static str,
    pub var: Var,
    /// What the variable becomes. The Var rule leaves it alone.
    pub image: Option<Term>,
    /// What is then asked of the new variables or, for Var, what joins the context.
    pub leaves: Vec<Constraint>,
}

/// Writes templates out as terms, with new variables for their parts.
pub struct Builder<'m> {
    materials: &'m Materials,
    taken: FxHashSet<Var>,
    pub context: Context,
    /// `None` if nobody asked for them.
    pub steps: Option<Vec<BuildStep>>,
}

impl Template {
    pub fn new(demand: &Rc<Demand>, former: Former, parts: Vec<Rc<Template>>) -> Self {
        Self { demand: demand.clone(), former, parts }
    }

    pub fn is_var(&self) -> bool {
        matches!(self.former, Former::Var)
    }

    fn rule(&self) -> &'static str {
        match &self.former {
            Former::Var => "Var",
            Former::Func(_) => "Func",
            Former::Tuple => "Tuple",
            Former::Abs(Some(a)) if self.demand.fixed_by.iter().any(|pi| pi.apply(*a) != *a) => {
                "Abs b"
            }
            Former::Abs(_) => "Abs a",
            Former::Orbits(_, Theory::Comm, _) => "C Func",
            Former::Orbits(..) => "AC Func",
        }
    }

    fn assemble(&self, binder: Option<Atom>, parts: Vec<Term>) -> Term {
        let Former::Orbits(f, theory, orbits) = &self.former else {
            let inner = Term::tuple(parts.into_iter());
            return match (&self.former, binder) {
                (Former::Func(f), _) => Term::app(*f, inner),
                (_, Some(a)) => Term::abs(a, inner),
                _ => inner,
            };
        };
        let copies = parts
            .iter()
            .zip(orbits)
            .flat_map(|(part, cosets)| cosets.iter().map(|rho| part.permute(rho)));
        match (theory, &copies.collect::<Vec<_>>()[..]) {
            (Theory::Comm, [s, t]) => Term::comm(*f, s.clone(), t.clone()),
            (_, args) => Term::sum(*f, args.iter().cloned()),
        }
    }
}

impl<'m> Builder<'m> {
    /// New variables avoid `taken` and those of the problem.
    pub fn new(materials: &'m Materials, taken: impl IntoIterator<Item = Var>) -> Self {
        Self {
            materials,
            taken: taken.into_iter().collect(),
            context: Context::default(),
            steps: None,
        }
    }

    /// The term that `template` makes of X. Its variables are X1, X2, and so on.
    pub fn build(&mut self, template: &Template, x: Var) -> Term {
        self.part(template, x, &mut (x, 0), 0, 0)
    }

    fn new_var(&mut self, (root, used): &mut (Var, usize)) -> Var {
        let gap = if root.text().ends_with(char::is_alphabetic) { "" } else { "_" };
        let stem = format!("{root}{gap}");
        let mut supply = Spelling::Numbered(&stem).supply();
        supply.used = *used;
        let x = supply.next(|x| self.materials.names.has_var(x) || !self.taken.insert(x));
        *used = supply.used;
        x
    }

    fn part(
        &mut self,
        template: &Template,
        x: Var,
        naming: &mut (Var, usize),
        depth: usize,
        new_binders: usize,
    ) -> Term {
        let vars: Vec<Var> = template.parts.iter().map(|_| self.new_var(naming)).collect();
        let (binder, new_binders) = match template.former {
            Former::Abs(None) => {
                (self.materials.names.new_atoms().nth(new_binders), new_binders + 1)
            }
            Former::Abs(binder) => (binder, new_binders),
            _ => (None, new_binders),
        };
        let assumed =
            if template.is_var() { template.demand.all_atoms() } else { Default::default() };
        if let Some(steps) = &mut self.steps {
            let asked = template.parts.iter().zip(&vars).flat_map(|(part, y)| {
                let equations = part.demand.fixed_by.iter().map(|pi| Constraint::fixpoint(pi, *y));
                equations.chain(part.demand.fresh.iter().map(|a| Constraint::assumption(*a, *y)))
            });
            let image = (!template.is_var())
                .then(|| template.assemble(binder, vars.iter().copied().map(Term::var).collect()));
            let leaves =
                asked.chain(assumed.iter().map(|a| Constraint::assumption(*a, x))).collect();
            steps.push(BuildStep { depth, rule: template.rule(), var: x, image, leaves });
        }
        if template.is_var() {
            self.context.extend(assumed.into_iter().map(|a| (a, x)));
            return Term::var(x);
        }
        let parts = template
            .parts
            .iter()
            .zip(vars)
            .map(|(part, y)| deep(|| self.part(part, y, naming, depth + 1, new_binders)));
        template.assemble(binder, parts.collect())
    }
}
