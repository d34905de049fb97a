import { credentialsFor } from "../project/credentials.js";
import { Environment } from "../project/environment.js";
import type { Manifest } from "../project/manifest.js";
import { folderOf, isRemote } from "../project/registry-address.js";
import type { Warn } from "../support/diagnostic.js";
import { code } from "../support/errors.js";
import { GraphqlClient } from "./graphql.js";
import { HostedRegistry } from "./hosted.js";
import { HttpClient, type Log, parseHttpUrl } from "./http.js";
import type { Registry } from "./registry.js";
import { StaticRegistry } from "./static.js";
import { folderFiles, httpFiles } from "./static-files.js";

const DEFAULT_ENDPOINT = "https://api.sufleur.com/graphql";

export type OpenRegistry = (workspace: string) => Registry;

/** A key is looked for only when its workspace is opened. */
export function registriesOf(
  root: string,
  { apiKeys, registries }: Pick<Manifest, "apiKeys" | "registries">,
  log: Log | undefined,
  warn: Warn,
): OpenRegistry {
  const environment = new Environment(root, warn);
  const http = new HttpClient(environment, log);
  return (workspace) => {
    const address = registries.get(workspace);
    if (address !== undefined && !isRemote(address))
      return new StaticRegistry(folderFiles(folderOf(root, address)), workspace);
    const credentials = credentialsFor(workspace, apiKeys.get(workspace), environment);
    if (address !== undefined) {
      const base = parseHttpUrl(address, code(`registries.${workspace}`));
      return new StaticRegistry(httpFiles(http, base, workspace, credentials), workspace);
    }
    const endpoint = parseHttpUrl(
      environment.get("SUFLEUR_ENDPOINT") ?? DEFAULT_ENDPOINT,
      "`SUFLEUR_ENDPOINT`",
    );
    return new HostedRegistry(new GraphqlClient(http, endpoint, workspace, credentials), workspace);
  };
}
