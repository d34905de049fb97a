// The markers that models put around their reasoning and their answers.

export interface Marker {
  /** A `final` marker makes all before it reasoning. A `token` only ends a line. */
  kind: "reasoning" | "answer" | "final" | "token";
  opens: RegExp;
  closes?: RegExp;
}

/** A tag whose name has one of these words, as `<seed:think>` and `<thought_process>` do. */
function reasoningTag(words: string): Marker {
  const name = `(?!no_?think)[\\w:-]*(?:${words})(?:[_-]\\w+)?`;
  const opens = new RegExp(`^<\\|?${name}(?: \\w+=[^>]*)?\\|?>`, "i");
  return { kind: "reasoning", opens, closes: new RegExp(`^<\\|?/${name}\\|?>`, "i") };
}

/** The first row that matches counts. */
const MARKERS: Marker[] = [
  // gpt-oss, with and without its special tokens. `<|call|>` ends a tool call, which is no answer.
  { kind: "reasoning", opens: /^<\|channel\|>analysis/ },
  { kind: "final", opens: /^(?:<\|channel\|>(?:final|commentary)|<\|call\|>|assistantfinal)/ },
  // Gemma and MedGemma
  { kind: "reasoning", opens: /^<\|channel>thought/, closes: /^<channel\|>/ },
  { kind: "reasoning", opens: /^<unused94>/, closes: /^<unused95>/ },
  // Magistral
  { kind: "reasoning", opens: /^\[THINK]/, closes: /^\[\/THINK]/ },
  // Kimi
  { kind: "reasoning", opens: /^\u25c1think\u25b7/, closes: /^\u25c1\/think\u25b7/ },
  // Command
  { kind: "reasoning", opens: /^<\|START_THINKING\|>/, closes: /^<\|END_THINKING\|>/ },
  // OpenThinker and Sky-T1
  { kind: "reasoning", opens: /^<\|begin_of_thought\|>/, closes: /^<\|end_of_thought\|>/ },
  // Apertus
  { kind: "reasoning", opens: /^<\|inner_prefix\|>/, closes: /^<\|inner_suffix\|>/ },
  // DeepSeek, Qwen, GLM, Seed and most others, and the tags that prompts ask for
  reasoningTag("think|thinking|thoughts?"),
  reasoningTag("reasoning"),
  reasoningTag("reflection"),
  reasoningTag("scratch_?pad|monologue"),
  { kind: "answer", opens: /^<(?:final[_-]?)?answer>/i, closes: /^<\/(?:final[_-]?)?answer>/i },
  { kind: "answer", opens: /^<\|begin_of_box\|>/, closes: /^<\|end_of_box\|>/ },
  { kind: "token", opens: /^(?:<\|\w+\|?>|<\w+\|>|<\/s>|<end_of_turn>)/ },
];

/** As much text as any marker needs. */
export const MARKER_TEXT =
  /<\|channel\|?>[a-z]{0,10}|<[^<>\n]{0,60}>?|\u25c1[a-z/]{0,6}\u25b7?|\[(?:[A-Z/]{1,6}\]?)?|[a-z]{0,14}/uy;

export const MARKER_START = /[<\u25c1[]|assistantfinal/g;

export const LONGEST_LANDMARK = "assistantfinal".length;

/** How gpt-oss begins once its special tokens are stripped. */
export const BARE_ANALYSIS = /^analysis[A-Z{[]/;

export interface FoundMarker {
  marker: Marker;
  text: string;
  opens: boolean;
}

export function markerIn(text: string): FoundMarker | undefined {
  if (!/[>\]\u25b7]|final/.test(text)) return undefined;
  for (const marker of MARKERS) {
    const opener = marker.opens.exec(text);
    const match = opener ?? marker.closes?.exec(text);
    if (match) return { marker, text: match[0], opens: opener !== null };
  }
  return undefined;
}
