//! Finds a module's splices, and among them those that declare routes, messages, files and models.

use offside_markup::hamlet::{is_name_char, is_upper};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::facts::{Declaration, MessagesKind, Module, Source};
use super::models;
use super::patterns::Binding;
use super::splices::{add_splices, arguments, is_splice, literal, only_literal};
use super::tree::{Kind, Node, Siblings};

/// How much of a call's last argument is searched for variables that are bound to routes.
const MAX_ROUTE_NODES: usize = 100;

/// A library function that generates names, or reads what they are generated from.
#[derive(Clone, Copy)]
enum Generator {
    Site { is_subsite: bool },
    Dispatch,
    RouteFile { checks_overlap: bool },
    Messages(MessagesKind),
    StaticFiles,
    OtherStaticNames,
    ModelFiles,
}

impl Generator {
    fn named(name: &str) -> Option<Generator> {
        if let Some(form) = name.strip_prefix("mkYesod") {
            return match form.trim_end_matches("Opts").trim_end_matches("With") {
                "" | "Data" => Some(Generator::Site { is_subsite: false }),
                "SubData" => Some(Generator::Site { is_subsite: true }),
                "Dispatch" | "SubDispatch" => Some(Generator::Dispatch),
                _ => None,
            };
        }
        Some(match name {
            "parseRoutesFile" => Generator::RouteFile { checks_overlap: true },
            "parseRoutesFileNoCheck" => Generator::RouteFile { checks_overlap: false },
            "mkMessage" => Generator::Messages(MessagesKind::Defines),
            "mkMessageVariant" => Generator::Messages(MessagesKind::Variant),
            "mkMessageFor" => Generator::Messages(MessagesKind::ForExistingType),
            "mkMessageOpts" => Generator::Messages(MessagesKind::WithOptions),
            "staticFiles" | "publicFiles" => Generator::StaticFiles,
            "mkEmbeddedStatic" | "staticFilesList" | "staticFilesMap" | "staticFilesMergeMap" => {
                Generator::OtherStaticNames
            }
            "persistFile" | "persistFileWith" | "persistManyFileWith" => Generator::ModelFiles,
            _ => return None,
        })
    }

    /// Whether a project may well use the name for something else, outside a splice.
    fn has_common_name(self) -> bool {
        matches!(self, Generator::Messages(_) | Generator::StaticFiles | Generator::ModelFiles)
    }
}

/// A call of `mkYesod` or a relative.
struct SiteCall {
    name: Option<SmolStr>,
    is_subsite: bool,
    /// The variables in its last argument, which may be bound to routes.
    variables: Vec<SmolStr>,
    has_routes: bool,
}

/// What surrounds a run of nodes.
#[derive(Clone, Copy, Default)]
struct Surroundings<'a> {
    is_in_splice: bool,
    /// The innermost variable whose definition the nodes are part of.
    variable: Option<&'a str>,
    /// The index of the call that the nodes are arguments of.
    site: Option<usize>,
}

pub(super) struct Declarations<'a> {
    text: &'a str,
    /// The splices, the declarations, and the definitions of quoted models.
    found: Module,
    sites: Vec<SiteCall>,
    /// For each variable that is bound to routes, the indices of their declarations.
    named_routes: FxHashMap<SmolStr, Vec<usize>>,
    /// How many generators have been seen.
    generators: usize,
}

impl<'a> Declarations<'a> {
    pub(super) fn new(text: &'a str) -> Declarations<'a> {
        let named_routes = FxHashMap::default();
        Declarations { text, found: Module::default(), sites: vec![], named_routes, generators: 0 }
    }

    pub(super) fn add(&mut self, item: Siblings) {
        // Any expression at the top level is a splice.
        let is_declaration =
            item.first().is_some_and(|first| first.kind == Kind::Keyword && !first.is("do"));
        let is_in_splice = !is_declaration && Binding::of(item).is_none();
        self.visit_item(item, Surroundings { is_in_splice, ..Surroundings::default() });
    }

    pub(super) fn finish(mut self) -> Module {
        for mut call in std::mem::take(&mut self.sites) {
            for variable in &call.variables {
                for index in self.named_routes.remove(variable).unwrap_or_default() {
                    if let Declaration::Routes { site, is_subsite, .. } =
                        &mut self.found.declarations[index]
                    {
                        *site = call.name.clone();
                        *is_subsite = call.is_subsite;
                        call.has_routes = true;
                    }
                }
            }
            if !call.has_routes {
                self.found.declarations.push(Declaration::Routes {
                    site: call.name,
                    is_subsite: call.is_subsite,
                    source: Source::Unreadable,
                    checks_overlap: true,
                });
            }
        }
        self.found.splices.sort_by_key(|splice| splice.range.start);
        self.found
    }

    fn visit_item(&mut self, item: Siblings, around: Surroundings) {
        match Binding::of(item) {
            Some(Binding::Function { name, body, .. }) => {
                self.visit(body, Surroundings { variable: Some(name.text), ..around });
            }
            _ => self.visit(item, around),
        }
    }

    fn visit(&mut self, mut nodes: Siblings, mut around: Surroundings) {
        // Only the first name of an application is called.
        let mut is_argument = false;
        while let Some(tree) = nodes.next() {
            match tree.kind {
                Kind::Variable if !is_argument => {
                    if let Some(generator) = Generator::named(tree.text)
                        && (around.is_in_splice || !generator.has_common_name())
                    {
                        self.add_call(generator, nodes, &mut around);
                    }
                }
                Kind::Quote => self.add_quote(&tree, around),
                Kind::Item => self.visit_item(tree.children, around),
                Kind::Parentheses if is_splice(self.text, &tree) => {
                    let generators = self.generators;
                    self.visit(tree.children, Surroundings { is_in_splice: true, ..around });
                    if self.generators == generators {
                        add_splices(self.text, tree.children, &mut self.found.splices);
                    }
                }
                _ if tree.descendants > 0 => self.visit(tree.children, around),
                _ => {}
            }
            is_argument = match tree.kind {
                Kind::Operator => {
                    is_argument && nodes.first().is_some_and(|next| is_splice(self.text, &next))
                }
                Kind::Keyword | Kind::Punctuation => false,
                _ => true,
            };
        }
    }

    fn add_quote(&mut self, quote: &Node, around: Surroundings) {
        let body = quote.quote_body(self.text);
        match quote.text {
            "parseRoutes" => self.add_routes(Source::Quote(body), true, around),
            "parseRoutesNoCheck" => self.add_routes(Source::Quote(body), false, around),
            quoter if quoter.starts_with("persist") => {
                self.found.definitions.extend(models::definitions(self.text, body));
            }
            _ => {}
        }
    }

    fn add_call(&mut self, generator: Generator, rest: Siblings, around: &mut Surroundings) {
        self.generators += 1;
        let arguments = arguments(self.text, rest);
        let literal_at = |index: usize| literal(*arguments.get(index)?);
        match generator {
            Generator::Site { is_subsite } => {
                let name = arguments.iter().find_map(|&argument| literal(argument));
                let routes = arguments.last().copied().unwrap_or_default();
                around.site = Some(self.sites.len());
                self.sites.push(SiteCall {
                    name: name.and_then(|name| type_name(&name.value)),
                    is_subsite,
                    variables: variables(routes),
                    has_routes: false,
                });
            }
            Generator::Dispatch => {}
            Generator::RouteFile { checks_overlap } => {
                let path = literal_at(0).or_else(|| only_literal(rest));
                let source = path.map_or(Source::Unreadable, Source::File);
                self.add_routes(source, checks_overlap, *around);
            }
            Generator::Messages(kind) => {
                let folder_index = match kind {
                    MessagesKind::Defines => 1,
                    MessagesKind::Variant | MessagesKind::ForExistingType => 2,
                    MessagesKind::WithOptions => arguments.len().saturating_sub(2).max(2),
                };
                let folder = literal_at(folder_index);
                let main_language = literal_at(folder_index + 1);
                self.found.declarations.push(Declaration::Messages { folder, main_language, kind });
            }
            Generator::StaticFiles => {
                self.found.declarations.push(Declaration::StaticFiles { folder: literal_at(0) });
            }
            Generator::OtherStaticNames => {
                self.found.declarations.push(Declaration::OtherStaticNames);
            }
            Generator::ModelFiles => match only_literal(rest) {
                Some(path) => self.found.declarations.push(Declaration::ModelFile { path }),
                None => self.add_models(arguments.last().copied().unwrap_or_default()),
            },
        }
    }

    /// Declares the file, or each in the list of files, that `argument` names.
    fn add_models(&mut self, argument: Siblings) {
        let paths = match argument.only() {
            Some(list) if list.kind == Kind::Brackets => list.children.split(",").collect(),
            _ => vec![argument],
        };
        for path in paths.into_iter().filter_map(literal) {
            self.found.declarations.push(Declaration::ModelFile { path });
        }
    }

    fn add_routes(&mut self, source: Source, checks_overlap: bool, around: Surroundings) {
        let mut site = None;
        let mut is_subsite = false;
        if let Some(index) = around.site {
            let call = &mut self.sites[index];
            call.has_routes = true;
            site = call.name.clone();
            is_subsite = call.is_subsite;
        } else if let Some(variable) = around.variable {
            let index = self.found.declarations.len();
            self.named_routes.entry(variable.into()).or_default().push(index);
        }
        self.found.declarations.push(Declaration::Routes {
            site,
            is_subsite,
            source,
            checks_overlap,
        });
    }
}

/// Returns the first variables in `nodes`, at any depth.
fn variables(nodes: Siblings) -> Vec<SmolStr> {
    let variables = nodes.0.iter().take(MAX_ROUTE_NODES).filter(|node| node.kind == Kind::Variable);
    variables.map(|node| node.text.into()).collect()
}

/// Returns `Wiki` for a site written `(Show a) => Wiki a`.
fn type_name(site: &str) -> Option<SmolStr> {
    let head = site.rsplit("=>").next()?;
    let name = head.split(|c| !is_name_char(c)).find(|word| word.starts_with(is_upper))?;
    Some(name.into())
}
