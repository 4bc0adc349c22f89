//! A program that uses every documented item of a crate, written from rustdoc's JSON.
//!
//! Each line stands alone, so the lines of many releases can share a file. A line stops compiling
//! when its item goes, changes type, or loses a trait.

use super::syntax::{Syntax, list, text, variant};
use anyhow::{Result, bail};
use serde_json::Value;

/// Traits that the compiler implements, and that stable Rust cannot name.
const UNSTABLE: [&str; 3] = ["Freeze", "StructuralPartialEq", "UnsafeUnpin"];

/// The generic parameters of a function, and the predicates of its `where` clause.
type Generics = (Vec<String>, Vec<String>);

struct Program<'a> {
    docs: &'a Value,
    lines: Vec<String>,
}

pub(super) fn uses(docs: &Value) -> Result<Vec<String>> {
    let mut program = Program { docs, lines: Vec::new() };
    let root = program.item(&docs["root"]);
    program.export(text(&root["name"]), root)?;
    Ok(program.lines)
}

fn is_exhaustive(item: &Value) -> bool {
    !list(&item["attrs"]).iter().any(|attribute| attribute == "non_exhaustive")
}

impl<'a> Program<'a> {
    fn item(&self, id: &Value) -> &'a Value {
        &self.docs["index"][id.to_string()]
    }

    fn syntax<'b>(&self, this: &'b str) -> Syntax<'b>
    where
        'a: 'b,
    {
        Syntax { paths: &self.docs["paths"], this, elided: "'_" }
    }

    fn add(&mut self, code: &str) {
        self.lines.push(format!("const _: () = {{ {code} }};"));
    }

    fn add_function(&mut self, (parameters, predicates): &Generics, signature: &str, body: &str) {
        let mut parameters = parameters.clone();
        parameters.sort_by_key(|parameter| !parameter.starts_with('\''));
        let wrap = |before: &str, parts: &[String], after: &str| match parts {
            [] => String::new(),
            _ => format!("{before}{}{after}", parts.join(", ")),
        };
        let (parameters, clause) = (wrap("<", &parameters, ">"), wrap(" where ", predicates, ""));
        self.add(&format!("fn f{parameters}{signature}{clause} {{ {body} }}"));
    }

    /// Uses `item`, which users reach as `path`.
    fn export(&mut self, path: &str, item: &'a Value) -> Result<()> {
        match variant(&item["inner"]) {
            ("module", module) => {
                for member in list(&module["items"]) {
                    let member = self.item(member);
                    let (name, target) = match member["inner"].get("use") {
                        Some(import) => (&import["name"], self.item(&import["id"])),
                        None => (&member["name"], member),
                    };
                    self.export(&format!("{path}::{}", text(name)), target)?;
                }
            }
            ("function", function) => self.call(path, "", Generics::default(), function)?,
            ("constant", constant) => self.constant(path, "", &Generics::default(), constant)?,
            ("trait", definition) => {
                let generics = (vec![format!("This: {path}")], Vec::new());
                self.members("This", &generics, &definition["items"])?;
            }
            ("struct" | "enum", definition) => self.definition(path, item, definition)?,
            // Another crate defines the item, and is the one to answer for its parts.
            ("", _) => self.add(&format!("use {path};")),
            (other, _) => bail!("cannot use {path}, which is of the kind `{other}`"),
        }
        Ok(())
    }

    fn constant(&mut self, path: &str, this: &str, generics: &Generics, of: &Value) -> Result<()> {
        let ty = Syntax { elided: "'static", ..self.syntax(this) }.of(&of["type"])?;
        self.add_function(generics, &format!("() -> {ty}"), &format!("const {{ {path} }}"));
        Ok(())
    }

    /// A function with the recorded signature, which passes its arguments on to `path`.
    fn call(&mut self, path: &str, this: &str, outer: Generics, function: &Value) -> Result<()> {
        let syntax = self.syntax(this);
        let (own, inputs) =
            (syntax.generics(&function["generics"])?, list(&function["sig"]["inputs"]));
        let mut generics = ([outer.0, own.0].concat(), [outer.1, own.1].concat());
        // A method's result borrows from `self`, which a free function has to spell out.
        let borrows_self = inputs
            .first()
            .is_some_and(|first| first[0] == "self" && first[1].get("borrowed_ref").is_some());
        let borrowed = Syntax { elided: if borrows_self { "'s" } else { "'_" }, ..syntax };
        generics.0.extend(borrows_self.then(|| "'s".into()));
        let names =
            Vec::from_iter((b'a'..).take(inputs.len()).map(|name| char::from(name).to_string()));
        let typed = names.iter().zip(inputs).map(|(name, input)| {
            let syntax = if input[0] == "self" { borrowed } else { syntax };
            Ok(format!("{name}: {}", syntax.of(&input[1])?))
        });
        let typed = typed.collect::<Result<Vec<_>>>()?.join(", ");
        let signature = format!("({typed}){}", borrowed.output(&function["sig"]["output"])?);
        self.add_function(&generics, &signature, &format!("{path}({})", names.join(", ")));
        Ok(())
    }

    /// The methods and constants of a trait or of an inherent `impl`.
    fn members(&mut self, this: &str, generics: &Generics, ids: &Value) -> Result<()> {
        for id in list(ids) {
            let member = self.item(id);
            let path = format!("<{this}>::{}", text(&member["name"]));
            match variant(&member["inner"]) {
                ("function", function) => self.call(&path, this, generics.clone(), function)?,
                ("assoc_const", constant) => self.constant(&path, this, generics, constant)?,
                (other, _) => bail!("cannot use {path}, which is of the kind `{other}`"),
            }
        }
        Ok(())
    }

    /// A struct or an enum, with its fields, methods and traits.
    fn definition(&mut self, path: &str, item: &Value, definition: &Value) -> Result<()> {
        self.add(&format!("use {path};"));
        let generics = self.syntax("").generics(&definition["generics"])?;
        let names = list(&definition["generics"]["params"]).iter().map(|one| text(&one["name"]));
        let this = format!("{path}<{}>", Vec::from_iter(names).join(", ")).replace("<>", "");
        if let Some(variants) = definition.get("variants") {
            let mut arms = Vec::new();
            for id in list(variants) {
                let member = self.item(id);
                let path = format!("{path}::{}", text(&member["name"]));
                let shape = &member["inner"]["variant"]["kind"];
                self.fields(&path, &this, &generics, shape, is_exhaustive(member))?;
                arms.push(format!("{path} {{ .. }}"));
            }
            if is_exhaustive(item) && definition["has_stripped_variants"] != true {
                let body = format!("match it {{ {} => {{}} }}", arms.join(" | "));
                self.add_function(&generics, &format!("(it: {this})"), &body);
            }
        } else {
            self.fields(path, &this, &generics, &definition["kind"], is_exhaustive(item))?;
        }
        for id in list(&definition["impls"]) {
            self.implementation(&self.item(id)["inner"]["impl"])?;
        }
        Ok(())
    }

    /// Reads the public fields of a struct or a variant, and builds one if users may.
    fn fields(
        &mut self,
        path: &str,
        this: &str,
        generics: &Generics,
        shape: &Value,
        exhaustive: bool,
    ) -> Result<()> {
        let (_, content) = variant(shape);
        let ids = list(content.get("fields").unwrap_or(content));
        let (mut names, mut typed) = (Vec::new(), Vec::new());
        for (id, letter) in ids.iter().filter(|id| !id.is_null()).zip('a'..) {
            let field = self.item(id);
            names.push(format!("{}: {letter}, ", text(&field["name"])));
            typed.push((letter, self.syntax(this).of(&field["inner"]["struct_field"])?));
        }
        let names = names.concat();
        let has_private = content["has_stripped_fields"] == true || ids.contains(&Value::Null);
        if exhaustive && !has_private {
            let inputs = Vec::from_iter(typed.iter().map(|(name, ty)| format!("{name}: {ty}")));
            let signature = format!("({}) -> {this}", inputs.join(", "));
            self.add_function(generics, &signature, &format!("{path} {{ {names}}}"));
        } else if !typed.is_empty() || path != this {
            let reads: String =
                typed.iter().map(|(name, ty)| format!("let _: &{ty} = {name}; ")).collect();
            let body = format!("if let {path} {{ {names}.. }} = it {{ {reads}}}");
            self.add_function(generics, &format!("(it: &{this})"), &body);
        }
        Ok(())
    }

    fn implementation(&mut self, block: &Value) -> Result<()> {
        let of_trait = &block["trait"];
        if block["is_negative"] == true
            || !block["blanket_impl"].is_null()
            || UNSTABLE.contains(&text(&of_trait["path"]))
        {
            return Ok(());
        }
        let this = self.syntax("").of(&block["for"])?;
        let generics = self.syntax(&this).generics(&block["generics"])?;
        if of_trait.is_null() {
            return self.members(&this, &generics, &block["items"]);
        }
        let bound = self.syntax(&this).path(of_trait)?;
        self.add_function(&generics, "()", &format!("fn is<T: {bound}>() {{}} is::<{this}>()"));
        Ok(())
    }
}
