// Runs a program on the runtime that generated TypeScript uses, for `render` and `preview`.

import type { PromptOutput } from "../../runtime/typescript/rendering/chat.js";
import { orDefault } from "../../runtime/typescript/rendering/defaults.js";
import { asConversation, type Conversation } from "../../runtime/typescript/rendering/history.js";
import {
  asMultipartChat,
  MultipartConversation,
} from "../../runtime/typescript/rendering/multipart.js";
import * as scopes from "../../runtime/typescript/rendering/scopes.js";
import {
  nestedSection,
  type Scope,
  scopeAbove,
} from "../../runtime/typescript/rendering/scopes.js";
import { escapeHtml, type Serializer, toText } from "../../runtime/typescript/shared/to-text.js";
import { TAG_TRANSFORMS } from "../../runtime/typescript/validating/blank-tags.js";
import { present } from "../support/collections.js";
import { SufleurError } from "../support/errors.js";
import { LIMITS, megabytes } from "../support/limits.js";
import { type Name, nameText, subjectOf, type Transform } from "./names.js";
import { type Call, needsItem, type Step, type Unit, type Use } from "./program.js";
import { opensScope } from "./resolve.js";
import type { NameStep } from "./traverse.js";

/** Changes what a tag is about to write, so that it can be found in the result. */
export interface Marker {
  text(text: string, name: string): string;
  history(messages: unknown, name: string): unknown;
}

const NO_MARKS: Marker = { text: (text) => text, history: (messages) => messages };

interface InterpretOptions {
  prompt: string;
  escapeHtml: boolean;
  marker?: Marker | undefined;
  /** Hears of each tag that prints or includes nothing, and of each section whose value is absent. */
  onBlank?: (step: NameStep, scope: Scope) => void;
}

interface Frame {
  unit: Unit;
  indent: string;
  depth: number;
}

export function transformed(transform: Transform, value: unknown): unknown {
  return present(TAG_TRANSFORMS[transform])(value, toText);
}

export function valueOf(use: Use, scope: Scope, name: Name = use.name): unknown {
  function lookUp(): unknown {
    if (name.kind === "outer") return valueOf(use, scopeAbove(scope, name.levels), name.name);
    if (name.kind === "item") return scope.item;
    if (name.kind === "position") return scopes.position(scope, name.position);
    if (name.kind === "path" && name.isOwn)
      return scopes.member(scope.item, name.first, ...name.rest);
    const start =
      name.kind === "call"
        ? transformed(name.transform, valueOf(use, scope, name.name))
        : scopes.find(scope, name.first);
    return scopes.member(start, ...name.rest);
  }
  const hasFallback = use.fallback !== undefined && name === subjectOf(use.name);
  return hasFallback ? orDefault(lookUp(), use.fallback) : lookUp();
}

function tooMuch(limit: string): SufleurError {
  return new SufleurError(
    `rendering passes the limit of ${limit}`,
    "use shorter lists, or nest fewer sections; each one repeats all that it holds for every item",
  );
}

export function interpret(
  entrypoint: Unit,
  options: InterpretOptions,
): (scope: Scope, text: Serializer) => string | PromptOutput {
  const { marker = NO_MARKS, onBlank } = options;

  function template(
    root: Scope,
    text: Serializer,
    output: (text: string) => void,
    chat?: Conversation,
  ): void {
    const multipart = chat instanceof MultipartConversation ? chat : undefined;
    let steps = 0;
    let length = 0;

    function spend(more: number): void {
      if ((steps += more) > LIMITS.renderedSteps) throw tooMuch(`${LIMITS.renderedSteps} steps`);
    }

    function write(piece: string): void {
      if ((length += piece.length) > LIMITS.expandedBytes)
        throw tooMuch(megabytes(LIMITS.expandedBytes));
      output(piece);
    }

    function call({ unit, indent }: Call, scope: Scope, caller: Frame): void {
      const depth = caller.unit.recursive && unit.recursive ? caller.depth + 1 : 0;
      scopes.checkDepth(depth, options.prompt, unit.file);
      const frame = { unit, indent: indent === undefined ? "" : caller.indent + indent, depth };
      for (const step of unit.steps) run(step, scope, frame);
    }

    function run(step: Step, scope: Scope, frame: Frame): void {
      spend(1);
      if (step.op === "text") write(step.text);
      else if (step.op === "indent") write(frame.indent);
      else if (step.op === "role") chat?.start(step.role);
      else if (step.op === "messages")
        chat?.insert(marker.history(valueOf(step, scope), nameText(step.name)));
      else if (step.op === "media")
        multipart?.attach(valueOf(step, scope), needsItem(step) ? nameText(step.name) : undefined);
      else if (step.op === "cache") multipart?.markCache();
      else if (step.op === "call") call(step, scope, frame);
      // No function can come from a command line, so the text stays as it is.
      else if (step.op === "lambda") call(step.body, scope, frame);
      else if (step.op === "value") {
        const shown = text(valueOf(step, scope));
        if (shown === "") onBlank?.(step, scope);
        const written = options.escapeHtml && !step.raw ? escapeHtml(shown) : shown;
        write(marker.text(written, nameText(step.name)));
      } else if (step.op === "dynamic") {
        const chosen = step.choices.get(toText(valueOf(step, scope)));
        if (chosen) call(chosen, scope, frame);
        else onBlank?.(step, scope);
      } else {
        const value = valueOf(step, scope);
        if (value === undefined) onBlank?.(step, scope);
        const inside = opensScope(step)
          ? nestedSection(scope, value)
          : scopes.opens(value) === step.inverted
            ? []
            : [scope];
        spend(inside.length);
        for (const inner of inside) for (const child of step.body) run(child, inner, frame);
      }
    }

    for (const step of entrypoint.steps)
      run(step, root, { unit: entrypoint, indent: "", depth: 0 });
  }

  function inChat(scope: Scope, text: Serializer, chat: Conversation): void {
    template(scope, text, chat.write.bind(chat), chat);
  }

  if (entrypoint.chat) return (entrypoint.multipart ? asMultipartChat : asConversation)(inChat);
  return (scope, text) => {
    let prompt = "";
    template(scope, text, (piece) => (prompt += piece));
    return prompt;
  };
}
