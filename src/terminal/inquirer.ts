// The build makes a chunk of this file, so that both kinds of question share their code.

export { default as input } from "@inquirer/input";
export { default as select } from "@inquirer/select";
