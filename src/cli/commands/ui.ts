import { readJob, type SettingFlags } from "../run-settings.ts";
import { ui } from "../ui/command.ts";

interface UiFlags extends SettingFlags {
  readonly port?: string;
  readonly open: boolean;
}

export async function uiCommand(source: string | undefined, flags: UiFlags): Promise<number> {
  const { settings, locate } = await readJob(source === undefined ? [] : [source], flags);
  try {
    return await ui(source, { port: flags.port, open: flags.open, settings });
  } catch (error) {
    throw locate(error);
  }
}
