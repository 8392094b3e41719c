import { gzipSync } from 'fflate';
import { createTar } from 'nanotar';
import wabt from 'wabt';

const { parseWat } = await wabt();

/**
 * Builds a bundle in the layout of `opa build -t wasm`, around a small module that has OPA's Wasm
 * interface (ABI 1.2). A real bundle contains OPA's own runtime, so the project keeps none.
 *
 * The module does not evaluate Rego. It uses the first of `answers` whose `input` occurs in the JSON
 * of the input, and `returns` or `throws` what that says. It aborts if it was not given `data`.
 */
export function standInBundle({ entrypoint, data = {}, answers }) {
  const segments = [];
  let end = 1;
  /** Puts a text into the module's memory, and returns the instruction that gives its address. */
  function constant(text) {
    const bytes = Buffer.from(`${text}\0`);
    const address = `(i32.const ${end})`;
    segments.push(`(data ${address} "${bytes.toString('hex').replace(/../g, '\\$&')}")`);
    end += bytes.length;
    return address;
  }
  const abort = (message) => `(call $abort ${constant(message)})`;

  const builtins = {};
  function instructionFor({ returns, throws }) {
    if (returns) return `(return ${constant(JSON.stringify(returns))})`;
    if (typeof throws === 'string') return abort(throws);
    // The library, and not the module, throws for a built-in function that it lacks.
    builtins[throws.message.split(': ').at(-1)] = 0;
    return `(drop (call $builtin (i32.const 0) (i32.const 0) ${constant('""')}))`;
  }
  const branches = answers.map(
    (answer) =>
      `(if (call $contains (local.get $input) ${constant(answer.input)}) (then ${instructionFor(answer)}))`,
  );

  const functions = `
    (func (export "builtins") (result i32) ${constant(JSON.stringify(builtins))})
    (func (export "entrypoints") (result i32) ${constant(JSON.stringify({ [entrypoint]: 0 }))})
    (func (export "opa_eval")
      (param i32 i32) (param $data i32) (param $input i32) (param $length i32) (param i32 i32) (result i32)
      (drop (call $terminate (local.get $input) (local.get $length)))
      (if (i32.eqz (call $contains (local.get $data) ${constant(JSON.stringify(data))}))
        (then ${abort('The data of the bundle was not set.')}))
      ${branches.join('\n')}
      ${abort('No answer is recorded for this input.')}
      unreachable)`;

  const { buffer } = parseWat('policy.wat', moduleWith(functions + segments.join('\n'))).toBinary(
    {},
  );
  const manifest = { roots: [''], wasm: [{ entrypoint, module: '/policy.wasm' }] };
  const files = [
    { name: '/data.json', data: JSON.stringify(data) },
    { name: '/policy.wasm', data: buffer },
    { name: '/.manifest', data: JSON.stringify(manifest) },
  ];
  return Buffer.from(gzipSync(createTar(files)));
}

/** In this module a JSON value is its text, ended by a zero byte. Constants lie below the heap. */
const moduleWith = (contents) => `(module
  (import "env" "memory" (memory 2))
  (import "env" "opa_abort" (func $abort (param i32)))
  (import "env" "opa_builtin1" (func $builtin (param i32 i32 i32) (result i32)))
  (global (export "opa_wasm_abi_version") i32 (i32.const 1))
  (global (export "opa_wasm_abi_minor_version") i32 (i32.const 2))
  (global $heap (mut i32) (i32.const 65536))

  (func (export "opa_heap_ptr_get") (result i32) (global.get $heap))
  (func (export "opa_heap_ptr_set") (param i32) (global.set $heap (local.get 0)))
  (func (export "opa_malloc") (param $length i32) (result i32)
    (global.get $heap)
    (global.set $heap (i32.add (global.get $heap) (i32.add (local.get $length) (i32.const 1)))))
  (func (export "opa_json_dump") (param i32) (result i32) (local.get 0))
  (func $terminate (export "opa_json_parse") (param $text i32) (param $length i32) (result i32)
    (i32.store8 (i32.add (local.get $text) (local.get $length)) (i32.const 0))
    (local.get $text))

  (func $startsWith (param $text i32) (param $part i32) (result i32)
    (if (i32.eqz (i32.load8_u (local.get $part))) (then (return (i32.const 1))))
    (if (i32.ne (i32.load8_u (local.get $text)) (i32.load8_u (local.get $part)))
      (then (return (i32.const 0))))
    (call $startsWith (i32.add (local.get $text) (i32.const 1)) (i32.add (local.get $part) (i32.const 1))))
  (func $contains (param $text i32) (param $part i32) (result i32)
    (loop $next
      (if (call $startsWith (local.get $text) (local.get $part)) (then (return (i32.const 1))))
      (local.set $text (i32.add (local.get $text) (i32.const 1)))
      (br_if $next (i32.load8_u (local.get $text))))
    (i32.const 0))
  ${contents})`;
