import type { VNode } from "preact";
import type { Detail, EntrypointForm, Listed, Diagnostic } from "../src/preview/protocol.js";
import { Calls, Requests } from "./calls.js";
import { Tabs } from "./controls.js";
import { Conversation } from "./conversation.js";
import { Changes } from "./changes.js";
import { useDraft } from "./draft.js";
import { Inputs } from "./inputs.js";
import { Answered, counted, Empty, Notices } from "./notices.js";
import { useRemembered } from "./remembered.js";
import { Reply } from "./reply.js";
import { useAnswer } from "./server.js";

const VIEWS = ["Messages", "Request", "Code", "Reply", "Changes"] as const;

function Problems({ problems }: { problems: Diagnostic[] }): VNode {
  const errors = problems.filter(({ severity }) => severity === "error").length;
  const counts = Object.entries({ error: errors, warning: problems.length - errors });
  return (
    <details class="problems" open>
      <summary>
        {counts
          .flatMap(([noun, number]) => (number > 0 ? counted(number, noun) : []))
          .join(" and ")}
      </summary>
      <div class="stack">
        <Notices notices={problems} />
      </div>
    </details>
  );
}

function Workbench(props: { prompt: Listed; detail: Detail; form: EntrypointForm }): VNode {
  const { prompt, detail, form } = props;
  const { id } = prompt;
  const draft = useDraft(id, form);
  const [view, setView] = useRemembered<(typeof VIEWS)[number]>(["view"], "Messages");
  const outcome = useAnswer("render", { id, entrypoint: form.name, inputs: draft.values });
  return (
    <div class="workbench">
      <Inputs form={form} draft={draft} />
      <section class="results" aria-label="Results">
        <Tabs label="View" look="underlined" names={VIEWS} chosen={view} onChoose={setView} />
        <div role="tabpanel" aria-label={view} tabIndex={0} class="stack">
          {view === "Reply" ? (
            <Reply id={id} detail={detail} />
          ) : view === "Changes" ? (
            <Changes prompt={prompt} />
          ) : (
            <Answered outcome={outcome}>
              {({ warnings, messages, requests, snippets }) => (
                <>
                  <Notices notices={warnings} />
                  {view === "Messages" && <Conversation messages={messages} />}
                  {view === "Request" && <Requests requests={requests} />}
                  {view === "Code" && <Calls snippets={snippets} />}
                </>
              )}
            </Answered>
          )}
        </div>
      </section>
    </div>
  );
}

export function PromptView({ prompt }: { prompt: Listed }): VNode {
  const outcome = useAnswer("detail", { id: prompt.id });
  const [wanted, setWanted] = useRemembered(["entrypoint", prompt.id], "main");
  const forms = outcome && "answer" in outcome ? outcome.answer.entrypoints : [];
  const form =
    forms.find(({ name }) => name === wanted) ??
    forms.find(({ examples }) => examples.length > 0) ??
    forms[0];
  return (
    <>
      <header>
        <div>
          <h1>
            {prompt.name} {prompt.version && <span class="badge">{prompt.version}</span>}
          </h1>
          <p class="quiet">
            {[prompt.description, prompt.folder ?? "installed"].filter(Boolean).join(" · ")}
          </p>
        </div>
        {form && (
          <label class="inline">
            Entrypoint
            <select
              value={form.name}
              onChange={(event) => {
                setWanted(event.currentTarget.value);
              }}
            >
              {forms.map(({ name }) => (
                <option value={name}>{name}</option>
              ))}
            </select>
          </label>
        )}
      </header>
      <Answered outcome={outcome}>
        {(detail) => (
          <>
            {detail.problems.length > 0 && <Problems problems={detail.problems} />}
            {form ? (
              <Workbench key={form.name} prompt={prompt} detail={detail} form={form} />
            ) : (
              <Empty title="This prompt cannot be rendered">
                The page updates as soon as the errors above are corrected.
              </Empty>
            )}
          </>
        )}
      </Answered>
    </>
  );
}
