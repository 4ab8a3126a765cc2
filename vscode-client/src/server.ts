import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import { ONTOLOGY_LANGUAGES, SCHEMES } from "./documents";
import { createMiddleware } from "./editor/middleware";
import type { TypingPause } from "./editor/typingPause";
import { GuestDocuments } from "./guests";
import type { Notifications, Requests, Status } from "./protocol";
import { NoPythonError, findPython } from "./python";
import { inert, messageOf } from "./wording";

export type ServerState = "idle" | "starting" | "running" | "stopped";

/** The bundled language server. It starts when something first needs it. */
export class Server {
  readonly log = vscode.window.createOutputChannel("OWL", { log: true });
  state: ServerState = "idle";

  private readonly states = new vscode.EventEmitter<ServerState>();
  private readonly statuses = new vscode.EventEmitter<Status>();
  private readonly justifications = new vscode.EventEmitter<Streamed>();
  readonly onState = this.states.event;
  readonly onStatus = this.statuses.event;
  readonly onJustification = this.justifications.event;

  private launching?: Promise<lsp.LanguageClient | undefined>;

  constructor(
    private readonly folder: vscode.Uri,
    private readonly typing: TypingPause,
  ) {}

  start(): Promise<lsp.LanguageClient | undefined> {
    return (this.launching ??= this.launch());
  }

  async restart(): Promise<void> {
    this.launching = this.stop().then(() => this.launch());
    await this.launching;
  }

  async stop(): Promise<void> {
    const client = await this.launching;
    // A server that does not answer in time is killed, which is no reason to fail.
    await client?.dispose().catch((error: unknown) => this.log.warn(messageOf(error)));
  }

  /** The server asks for the new values itself. Only another Python needs a restart. */
  async settingsChanged(change: vscode.ConfigurationChangeEvent): Promise<void> {
    if (change.affectsConfiguration("owl-lsp.python") && this.state !== "idle") {
      await this.restart();
    } else if (change.affectsConfiguration("owl-lsp")) {
      const client = await this.launching;
      if (client?.isRunning()) {
        await client.sendNotification("workspace/didChangeConfiguration", { settings: null });
      }
    }
  }

  async client(): Promise<lsp.LanguageClient> {
    const client = await this.start();
    if (!client || this.state === "stopped") {
      throw new Error('The OWL server is not running. Try "OWL: Restart Server".');
    }
    return client;
  }

  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]["params"],
    token?: vscode.CancellationToken,
  ): Promise<Requests[Method]["result"]> {
    const client = await this.client();
    // An undefined token would be sent as a second parameter.
    return token ? client.sendRequest(method, params, token) : client.sendRequest(method, params);
  }

  private async launch(): Promise<lsp.LanguageClient | undefined> {
    this.setState("starting");
    try {
      const client = this.createClient(await this.choosePython());
      await client.start();
      return client;
    } catch (error) {
      this.setState("stopped");
      this.log.error(messageOf(error));
      // The client announces its own failures.
      if (error instanceof NoPythonError) {
        void offerHelpWithPython(error);
      }
      return undefined;
    }
  }

  private choosePython(): Promise<string> {
    const { workspace } = vscode;
    return findPython({
      setting: workspace.getConfiguration("owl-lsp").get<string | null>("python")?.trim() ?? "",
      trustedFolder: workspace.isTrusted ? workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
      log: (line) => this.log.info(line),
    });
  }

  private createClient(command: string): lsp.LanguageClient {
    const cwd = this.folder.fsPath;
    const args = ["-I", vscode.Uri.joinPath(this.folder, "launch.py").fsPath, "serve"];
    this.log.info(`Starting the bundled server in ${cwd}`);
    const client = new lsp.LanguageClient(
      "owl-lsp",
      "OWL",
      { command, args, options: { cwd } },
      {
        documentSelector: SCHEMES.flatMap((scheme) =>
          ONTOLOGY_LANGUAGES.map((language) => ({ scheme, language })),
        ),
        middleware: createMiddleware(this.typing),
        outputChannel: this.log,
        stdioOptions: { stdout: copyToLog, stderr: copyToLog },
        initializationOptions: { clientCommands: CLIENT_COMMANDS, hoverHasMessages: true },
        markdown: { isTrusted: { enabledCommands: ["owl-lsp.explain"] } },
      },
    );
    client.registerFeature(new GuestDocuments(client));
    client.onDidChangeState(({ newState }) => this.setState(STATES[newState]));
    client.onNotification("owl/status", (status: Status) => this.statuses.fire(status));
    client.onNotification("owl/justification", (one: Streamed) => this.justifications.fire(one));
    client.onNotification(lsp.ShowMessageNotification.type, showWithoutLinks);
    return client;
  }

  private setState(state: ServerState): void {
    this.state = state;
    this.states.fire(state);
  }
}

/** Whether a request failed only because the ontology was edited meanwhile. */
export function isOutdated(error: unknown): boolean {
  return error instanceof lsp.ResponseError && error.code === lsp.LSPErrorCodes.ContentModified;
}

export function isCancellation(error: unknown): boolean {
  return error instanceof lsp.ResponseError && error.code === lsp.LSPErrorCodes.RequestCancelled;
}

type Streamed = Notifications["owl/justification"];

/** The server's commands that this client has its own views for. */
const CLIENT_COMMANDS = [
  "explain",
  "repair",
  "fetchImports",
  "showChanges",
  "showReport",
  "newTerm",
  "obsolete",
].map((name) => `owl-lsp.${name}`);

const STATES: Record<lsp.State, ServerState> = {
  [lsp.State.Starting]: "starting",
  [lsp.State.Running]: "running",
  [lsp.State.StartFailed]: "stopped",
  [lsp.State.Stopped]: "stopped",
};

/** Left to itself, the client would mark every line on standard error as an error. */
function copyToLog(input: Readable, log: vscode.LogOutputChannel): void {
  createInterface({ input }).on("line", (line) => log.info(line));
}

function showWithoutLinks({ type, message }: lsp.ShowMessageParams): void {
  if (type === lsp.MessageType.Error) {
    void vscode.window.showErrorMessage(inert(message));
  } else if (type === lsp.MessageType.Warning) {
    void vscode.window.showWarningMessage(inert(message));
  } else {
    void vscode.window.showInformationMessage(inert(message));
  }
}

async function offerHelpWithPython({ message }: NoPythonError): Promise<void> {
  const { executeCommand } = vscode.commands;
  const download = vscode.Uri.parse("https://www.python.org/downloads/");
  const actions = [
    {
      title: "Open Setting",
      run: () => executeCommand("workbench.action.openSettings", "owl-lsp.python"),
    },
    { title: "Get Python", run: () => vscode.env.openExternal(download) },
    { title: "Try Again", run: () => executeCommand("owl-lsp.restart") },
  ];
  const chosen = await vscode.window.showErrorMessage(inert(message), ...actions);
  await chosen?.run();
}
