import "./startUp";
import "./editor";
import "./panel";
import "./labels";
import "./files";
import "./commands";
import { start } from "./support/suite";

start();
