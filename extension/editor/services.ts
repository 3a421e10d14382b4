import type { Viewers } from './bytecode/viewers';
import type { Explorers } from './explorers';
import type { Jobs } from './jobs';
import type { Log } from './log';
import type { GuestExplorers } from './project-tools/guest-explorers';
import type { Projects } from './projects';
import type { RemoteCacheAccess } from './remote-cache';

export interface Services {
  extensionId: string;
  projects: Projects;
  jobs: Jobs;
  explorers: Explorers;
  guests: GuestExplorers;
  viewers: Viewers;
  remoteCache: RemoteCacheAccess;
  log: Log;
}
