import variant from '@jitl/quickjs-wasmfile-release-sync';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
} from 'quickjs-emscripten-core';
import { compileGuestPart } from './guest-code';

const PAGES_PER_MIB = 16;
/** The engine's build asks for this much at the start. */
const INITIAL_MIB = 16;
/** With a larger stack, the browser's own stack overflows before the engine notices. */
const STACK_BYTES = 128 * 1024;

/**
 * A QuickJS engine with its own memory, which serves one call. It is left to the garbage collector,
 * because disposing of it aborts once the memory has grown inside a promise job.
 */
export interface EngineInstance {
  context: QuickJSContext;
  memoryMiB: number;
  /** Whether the latest attempt to grow the memory was refused. */
  isOutOfMemory: boolean;
  /** Handles calls to the bridge, the only function through which guest code reaches the worker. */
  handleRequest: (name: string, json: string) => string;
  /** The `GuestEntry` that the prelude returned. */
  entry: QuickJSHandle;
}

export async function createInstance(
  wasmModule: WebAssembly.Module,
  memoryMiB: number,
): Promise<EngineInstance> {
  // The engine's own memory limit does not count strings and buffers, so the cap is on the memory.
  const wasmMemory = new WebAssembly.Memory({
    initial: INITIAL_MIB * PAGES_PER_MIB,
    maximum: Math.max(memoryMiB, INITIAL_MIB) * PAGES_PER_MIB,
  });
  const engine = await newQuickJSWASMModuleFromVariant(
    newVariant(variant, { wasmModule, wasmMemory }),
  );
  const runtime = engine.newRuntime({ maxStackSizeBytes: STACK_BYTES });
  runtime.setModuleLoader((name) => ({
    error: new Error(`A tool is one file, and cannot import "${name}".`),
  }));
  const context = runtime.newContext();

  const bridge = context.newFunction('bridge', (name, json) =>
    context.newString(instance.handleRequest(context.getString(name), context.getString(json))),
  );
  const prelude = context.evalCode(compileGuestPart('prelude'), 'prelude').unwrap();
  const entry = context.callFunction(prelude, context.undefined, bridge).unwrap();
  const instance: EngineInstance = {
    context,
    memoryMiB,
    isOutOfMemory: false,
    handleRequest: () => '{}',
    entry,
  };

  const grow = wasmMemory.grow.bind(wasmMemory);
  // `grow` throws at the cap, which leaves the flag set.
  wasmMemory.grow = (pages) => {
    instance.isOutOfMemory = true;
    const before = grow(pages);
    instance.isOutOfMemory = false;
    return before;
  };
  return instance;
}
