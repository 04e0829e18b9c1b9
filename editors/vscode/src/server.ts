// The language server's process, and the client that talks to it.

import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { withHostFolds } from "./folding";
import { HASKELL, PROGRAMS, selector, serverLanguageId, SOURCES, TABLES } from "./languages";
import { configuredLogLevel, environmentWithLogLevel, forwardLog, LOG_LEVEL_SETTING } from "./log";
import { checkProgram, findProgram, PATH_SETTING } from "./program";
import type { ChosenSamples } from "./samples";

export const SHOW_RESULTS = "offside.showResults";
const SHOW_LOCATIONS = "offside.showLocations";
const USE_SAMPLE = "offside.useSample";

/** The server reads these files too, and must see their unsaved text. */
const COMPANIONS = [
  { scheme: "file", language: "xml" },
  { scheme: "file", pattern: "**/*.data.json" },
  { scheme: "file", pattern: "**/offside.toml" },
  { scheme: "file", pattern: "**/*.{cassius,lucius,julius,persistentmodels}" },
  { scheme: "file", pattern: "**/config/models" },
];
const EVERYTHING = [...selector(SOURCES), ...COMPANIONS];
const FORMATTED = selector(SOURCES.filter((language) => ![...HASKELL, ...TABLES].includes(language)));

/**
 * The features that are not offered in exactly the source languages. VS Code uses only one formatter
 * and one provider of semantic tokens for a file, and in a host file those must remain the host's.
 */
const SELECTORS = new Map<string, lsp.DocumentSelector>([
  [lsp.DidOpenTextDocumentNotification.method, EVERYTHING],
  [lsp.DidChangeTextDocumentNotification.method, EVERYTHING],
  [lsp.DidSaveTextDocumentNotification.method, EVERYTHING],
  [lsp.DidCloseTextDocumentNotification.method, EVERYTHING],
  [lsp.DocumentDiagnosticRequest.method, EVERYTHING],
  [lsp.CodeActionRequest.method, EVERYTHING],
  [lsp.DocumentFormattingRequest.method, FORMATTED],
  [lsp.DocumentRangeFormattingRequest.method, FORMATTED],
  [lsp.SemanticTokensRegistrationType.method, selector(PROGRAMS)],
]);

function serverSettings() {
  return { offside: { sampleFolders: vscode.workspace.getConfiguration("offside").get("sampleFolders") } };
}

class Client extends lsp.LanguageClient {
  override registerFeature(feature: lsp.StaticFeature | lsp.DynamicFeature<unknown>): void {
    const own = "registrationType" in feature && SELECTORS.get(feature.registrationType.method);
    if (own) {
      const initialize = feature.initialize.bind(feature);
      feature.initialize = (capabilities) => {
        initialize(capabilities, own);
      };
    }
    super.registerFeature(feature);
  }
}

export class Server implements vscode.Disposable {
  private client: Client | undefined;
  private lifecycle = Promise.resolve();
  private readonly output = vscode.window.createOutputChannel("Offside", { log: true });
  private readonly refreshes = new vscode.EventEmitter<void>();
  private readonly settingsListener = vscode.workspace.onDidChangeConfiguration((event) => {
    if (event.affectsConfiguration(PATH_SETTING) || event.affectsConfiguration(LOG_LEVEL_SETTING)) {
      void this.restart();
    } else if (event.affectsConfiguration("offside")) {
      void this.running?.sendNotification(lsp.DidChangeConfigurationNotification.type, { settings: serverSettings() });
    }
  });

  /** Fires when the server's results may have changed without an edit. */
  readonly onDidRefresh = this.refreshes.event;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly samples: ChosenSamples,
  ) {}

  /** The client, or undefined if the server is not running. */
  get running(): lsp.LanguageClient | undefined {
    return this.client?.isRunning() ? this.client : undefined;
  }

  restart(): Promise<void> {
    return this.enqueue(async () => {
      await this.stopClient();
      const program = findProgram(this.context);
      if (await checkProgram(program)) await this.startClient(program);
    });
  }

  stop(): Promise<void> {
    return this.enqueue(() => this.stopClient());
  }

  async sendSamples(document: vscode.TextDocument): Promise<void> {
    await this.client?.sendRequest(lsp.ExecuteCommandRequest.type, {
      command: USE_SAMPLE,
      arguments: [document.uri.toString(), ...this.samples.of(document)],
    });
  }

  dispose(): void {
    vscode.Disposable.from(this.settingsListener, this.refreshes, this.output).dispose();
  }

  /** Runs `step` after all earlier ones, so that starts and stops never overlap. */
  private enqueue(step: () => Promise<void>): Promise<void> {
    this.lifecycle = this.lifecycle.then(step).catch((error: unknown) => {
      this.output.error(String(error));
    });
    return this.lifecycle;
  }

  private async stopClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that hangs or has died must not keep a new one from starting.
    await client?.dispose().catch((error: unknown) => {
      this.output.warn(String(error));
    });
  }

  private async startClient(command: string): Promise<void> {
    const options: lsp.LanguageClientOptions = {
      documentSelector: selector(SOURCES),
      outputChannel: this.output,
      stdioOptions: { stdout: forwardLog, stderr: forwardLog },
      initializationOptions: serverSettings,
      middleware: this.middleware(),
    };
    const env = environmentWithLogLevel(configuredLogLevel());
    this.client = new Client("offside", "Offside", { command, args: ["lsp"], options: { env } }, options);
    this.client.onDidChangeState(() => {
      this.refreshes.fire();
    });
    await this.client.start();
    const lenses = this.client.getFeature(lsp.CodeLensRequest.method);
    this.client.onRequest(lsp.CodeLensRefreshRequest.type, () => {
      const providers = new Set(vscode.workspace.textDocuments.map((document) => lenses.getProvider(document)));
      for (const provider of providers) provider?.onDidChangeCodeLensEmitter.fire();
      this.refreshes.fire();
    });
  }

  private middleware(): lsp.Middleware {
    return {
      sendNotification: (type, next, params) => {
        if (typeof type !== "string" && type.method === lsp.DidOpenTextDocumentNotification.method) {
          const { textDocument } = params as lsp.DidOpenTextDocumentParams;
          textDocument.languageId = serverLanguageId(textDocument.languageId);
        }
        return next(type, params);
      },
      didOpen: async (document, next) => {
        await next(document);
        if (this.samples.of(document).length > 0) void this.sendSamples(document);
        this.refreshes.fire();
      },
      provideFoldingRanges: (document, context, token, next) =>
        withHostFolds(document, () => next(document, context, token)),
      provideCodeLenses: async (document, token, next) => {
        const lenses = await next(document, token);
        for (const lens of lenses ?? []) this.redirectLens(document, lens);
        return lenses;
      },
    };
  }

  /** Replaces a lens's command with the one that does its job in VS Code. */
  private redirectLens(document: vscode.TextDocument, { command, range }: vscode.CodeLens): void {
    if (command?.command === SHOW_RESULTS) {
      // The preview panel shows more than the server's plain text.
      command.command = "offside.openPreview";
      command.arguments = [document.uri, range.start];
    } else if (command?.command === SHOW_LOCATIONS && this.client) {
      const convert = this.client.protocol2CodeConverter;
      const [uri, position, locations] = command.arguments as [string, lsp.Position, lsp.Location[]];
      command.command = "editor.action.showReferences";
      command.arguments = [
        convert.asUri(uri),
        convert.asPosition(position),
        locations.map((location) => convert.asLocation(location)),
      ];
    }
  }
}
