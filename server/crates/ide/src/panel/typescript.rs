//! Generates the VS Code extension's types for `offside/preview`.

use std::collections::BTreeMap;

use expect_test::expect_file;
use ts_rs::{Config, TS, TypeVisitor};

use super::Preview;

const HEADER: &str = "\
// The response to `offside/preview`. `R` is the type of a range in the document.
// Generated from server/crates/ide/src/panel by `UPDATE_EXPECT=1 cargo test -p offside-ide --lib typescript`.
";

/// Collects the declarations of a type and of every type that it refers to.
#[derive(Default)]
struct Declarations {
    config: Config,
    by_name: BTreeMap<String, String>,
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        let is_built_in = T::output_path().is_none();
        if is_built_in || self.by_name.contains_key(&T::ident(&self.config)) {
            return;
        }
        let docs = T::docs().unwrap_or_default();
        let declaration = format!("\n// prettier-ignore\n{docs}export {}\n", T::decl(&self.config));
        self.by_name.insert(T::ident(&self.config), declaration.replace(" \n", "\n"));
        T::visit_dependencies(self);
    }
}

#[test]
fn the_extension_has_the_current_types() {
    let mut declarations = Declarations::default();
    declarations.visit::<Preview<()>>();
    let mut text = HEADER.to_owned();
    text.extend(declarations.by_name.into_values());
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../../editors/vscode/src/previewTypes.ts");
    expect_file![path].assert_eq(&text);
}
