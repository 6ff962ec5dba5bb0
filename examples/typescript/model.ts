// A gRPC plug-in, straight from evaluator.proto. Change `problem` and `evaluate`; the rest serves them.
import { join } from "node:path";
import * as grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import type { ProtoGrpcType } from "./build/proto/evaluator";
import type { EvaluateRequest__Output } from "./build/proto/manyfront/v1/EvaluateRequest";
import type { EvaluatorServiceHandlers } from "./build/proto/manyfront/v1/EvaluatorService";
import type { Problem } from "./build/proto/manyfront/v1/Problem";
import type { Result } from "./build/proto/manyfront/v1/Result";
import type { Task__Output } from "./build/proto/manyfront/v1/Task";

const [length, load] = [1000, 1000]; // mm, N
const materials = [
  { name: "steel", modulus: 210e3, density: 7.85e-6 }, // MPa, kg/mm3
  { name: "aluminium", modulus: 70e3, density: 2.7e-6 },
];

const problem: Problem = {
  name: "beam",
  variables: [
    { name: "width", type: "VARIABLE_TYPE_REAL", min: 10, max: 50, unit: "mm" },
    { name: "height", type: "VARIABLE_TYPE_REAL", min: 20, max: 100, unit: "mm" },
    { name: "material", type: "VARIABLE_TYPE_CHOICE", values: materials.map(({ name }) => name) },
  ],
  objectives: [{ name: "mass", unit: "kg" }, { name: "deflection", unit: "mm" }],
  constraints: [{ name: "stress", max: 150, unit: "MPa" }],
  configuration: ["material"],
};

// A choice arrives as its index.
function evaluate([width, height, material]: number[]): Result {
  const { modulus, density } = materials[material];
  const mass = density * width * height * length;
  const deflection = (4 * load * length ** 3) / (modulus * width * height ** 3);
  const stress = (6 * load * length) / (width * height ** 2);
  return { objectives: [mass, deflection], constraints: [stress] };
}

function answer({ id, attempt, point }: Task__Output): Result {
  try {
    return { id, attempt, ...evaluate(point) };
  } catch (error) {
    return { id, attempt, error: (error instanceof Error && error.stack) || String(error) };
  }
}

const handlers: EvaluatorServiceHandlers = {
  Describe: (_call, reply) => reply(null, { problem, slots: 1 }),
  Evaluate: (stream) => {
    stream.on("data", ({ tasks }: EvaluateRequest__Output) => stream.write({ results: tasks.map(answer) }));
    stream.on("end", () => stream.end());
  },
};

const address = process.env.MANYFRONT_PLUGIN_ADDRESS;
if (!address) {
  throw new Error("manyfront starts this model: manyfront check study.yaml");
}
const definition = loadSync(join(__dirname, "..", "evaluator.proto"), { longs: String, enums: String, defaults: true });
const proto = grpc.loadPackageDefinition(definition) as unknown as ProtoGrpcType;
const server = new grpc.Server();
server.addService(proto.manyfront.v1.EvaluatorService.service, handlers);
server.bindAsync(address, grpc.ServerCredentials.createInsecure(), (error) => {
  if (error) throw error;
});
process.stdin.on("end", () => process.exit()).resume();
