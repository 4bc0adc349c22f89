//! Types and signatures in rustdoc's JSON, written as Rust that compiles outside their crate.

use anyhow::{Context, Result, bail};
use serde_json::Value;

/// The standard library's names that need no path.
const PRELUDE: [&str; 24] = [
    "AsRef",
    "Box",
    "Clone",
    "Copy",
    "Default",
    "Eq",
    "ExactSizeIterator",
    "Fn",
    "FnMut",
    "FnOnce",
    "From",
    "Into",
    "IntoIterator",
    "Iterator",
    "Option",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Send",
    "Sized",
    "String",
    "Sync",
    "Unpin",
    "Vec",
];

/// The name and the content of an enum's variant, which the JSON writes as an object of one key.
pub(super) fn variant(value: &Value) -> (&str, &Value) {
    match value.as_object().and_then(|object| object.iter().next()) {
        Some((name, content)) => (name, content),
        None => (text(value), &Value::Null),
    }
}

pub(super) fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

pub(super) fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn joined(values: &Value, by: &str, write: impl Fn(&Value) -> Result<String>) -> Result<String> {
    Ok(list(values).iter().map(write).collect::<Result<Vec<_>>>()?.join(by))
}

/// Writes the types that appear in one item.
#[derive(Clone, Copy)]
pub(super) struct Syntax<'a> {
    /// rustdoc's table of where each item is defined.
    pub(super) paths: &'a Value,
    /// The type that `Self` stands for.
    pub(super) this: &'a str,
    /// The name given to a lifetime that the source leaves out.
    pub(super) elided: &'a str,
}

impl Syntax<'_> {
    /// rustdoc gives the module that defines an item, which is seldom the one that exports it.
    fn exported(self, id: &Value) -> Result<String> {
        let defined: Vec<&str> =
            list(&self.paths[id.to_string()]["path"]).iter().map(text).collect();
        Ok(match defined[..] {
            ["core", "result", "Result"] => "Result".into(),
            ["core" | "alloc" | "std", .., name] if PRELUDE.contains(&name) => name.into(),
            ["core" | "alloc" | "std", module, .., name] => format!("std::{module}::{name}"),
            ["num_complex", "Complex64"] => "fcvar::Complex64".into(),
            [package, .., name] if package == "fts_core" => format!("{package}::{name}"),
            [package, .., name] => format!("{}::{name}", package.trim_end_matches("_core")),
            _ => bail!("the item {id} has no path"),
        })
    }

    fn lifetime(self, lifetime: &Value) -> String {
        lifetime.as_str().filter(|name| *name != "'_").unwrap_or(self.elided).into()
    }

    /// A path with its generic arguments.
    pub(super) fn path(self, path: &Value) -> Result<String> {
        let name = self.exported(&path["id"])?;
        let (kind, args) = variant(&path["args"]);
        if kind == "parenthesized" {
            let inner = Self { elided: "'_", ..self };
            let inputs = joined(&args["inputs"], ", ", |input| inner.of(input))?;
            return Ok(format!("{name}({inputs}){}", inner.output(&args["output"])?));
        }
        let given = joined(&args["args"], ", ", |arg| match variant(arg) {
            ("lifetime", lifetime) => Ok(self.lifetime(lifetime)),
            ("type", ty) => self.of(ty),
            (other, _) => bail!("cannot write a generic argument of the kind `{other}`"),
        })?;
        let bound = joined(&args["constraints"], ", ", |constraint| {
            let ty = self.of(&constraint["binding"]["equality"]["type"])?;
            Ok(format!("{} = {ty}", text(&constraint["name"])))
        })?;
        let all = [given, bound].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>();
        Ok(if all.is_empty() { name } else { format!("{name}<{}>", all.join(", ")) })
    }

    fn bounds(self, bounds: &Value) -> Result<String> {
        joined(bounds, " + ", |bound| match variant(bound) {
            ("trait_bound", bound) => {
                let maybe = if bound["modifier"] == "maybe" { "?" } else { "" };
                Ok(format!("{maybe}{}", self.path(&bound["trait"])?))
            }
            ("outlives", lifetime) => Ok(self.lifetime(lifetime)),
            ("use", names) => Ok(format!(
                "use<{}>",
                joined(names, ", ", |name| Ok(self.lifetime(variant(name).1)))?
            )),
            (other, _) => bail!("cannot write a bound of the kind `{other}`"),
        })
    }

    pub(super) fn of(self, ty: &Value) -> Result<String> {
        Ok(match variant(ty) {
            ("generic", name) if name == "Self" => self.this.into(),
            ("primitive" | "generic", name) => text(name).into(),
            ("resolved_path", path) => self.path(path)?,
            ("tuple", parts) => format!("({})", joined(parts, ", ", |part| self.of(part))?),
            ("slice", item) => format!("[{}]", self.of(item)?),
            ("array", array) => format!("[{}; {}]", self.of(&array["type"])?, text(&array["len"])),
            ("impl_trait", bounds) => format!("impl {}", self.bounds(bounds)?),
            ("dyn_trait", object) => {
                format!("dyn {}", joined(&object["traits"], " + ", |one| self.path(&one["trait"]))?)
            }
            ("borrowed_ref", reference) => {
                let lifetime = format!("{} ", self.lifetime(&reference["lifetime"]));
                let mutable = if reference["is_mutable"] == true { "mut " } else { "" };
                let target = self.of(&reference["type"])?;
                let target = if target.contains(" + ") { format!("({target})") } else { target };
                format!("&{}{mutable}{target}", lifetime.trim_start_matches("'_ "))
            }
            (other, _) => bail!("cannot write a type of the kind `{other}`"),
        })
    }

    /// The arrow and the type that a function returns, if it returns one.
    pub(super) fn output(self, ty: &Value) -> Result<String> {
        Ok(if ty.is_null() { String::new() } else { format!(" -> {}", self.of(ty)?) })
    }

    /// The generic parameters with their bounds, and the predicates of the `where` clause.
    pub(super) fn generics(self, generics: &Value) -> Result<(Vec<String>, Vec<String>)> {
        let mut parameters = Vec::new();
        for parameter in list(&generics["params"]) {
            let (name, (kind, details)) = (text(&parameter["name"]), variant(&parameter["kind"]));
            // An `impl Trait` argument is listed here too, but is written in its own place.
            if details["is_synthetic"] != true {
                parameters.push(match self.bounds(&details["bounds"])? {
                    _ if kind == "const" => format!("const {name}: {}", self.of(&details["type"])?),
                    bounds if bounds.is_empty() => name.into(),
                    bounds => format!("{name}: {bounds}"),
                });
            }
        }
        let predicates = list(&generics["where_predicates"]).iter().map(|predicate| {
            let predicate = predicate.get("bound_predicate").context("cannot write a predicate")?;
            Ok(format!("{}: {}", self.of(&predicate["type"])?, self.bounds(&predicate["bounds"])?))
        });
        Ok((parameters, predicates.collect::<Result<_>>()?))
    }
}
