import type { AllocationFlag, PriorityName, WorkloadName } from '../../../shared/schema/steps';
import { KiB, MiB } from '../../../shared/units';

export interface Role {
  name: string;
  /** Left out, it belongs to the system and outlives fast startup. */
  process?: string;
  flags?: AllocationFlag[];
  priority?: PriorityName;
  /** Its owner offers it once it is written. */
  offered?: true;
}

/** One allocation of a natural size, which shrinks where its segment is small. */
export interface Fixture extends Role {
  size: number;
  home: 'memory' | 'aperture' | 'protected';
}

/** A kind of allocation that grows with the segment. `weight` is its size beside the other kinds. */
interface Bulk extends Role {
  weight: number;
}

export interface Recipe {
  /** The share of each memory segment that it takes. */
  fill: number;
  fixtures: Fixture[];
  bulk: Bulk[];
}

/** 3840 × 2160 at four bytes a pixel, and the same in 10-bit 4:2:0. */
const SCREEN = 3840 * 2160 * 4;
const VIDEO_FRAME = 3840 * 2160 * 3;

const DWM = 'dwm.exe';
const GAME = 'game.exe';
const PLAYER = 'player.exe';
const TRAINER = 'python.exe';

// prettier-ignore
export const RECIPES: Record<WorkloadName, Recipe> = {
  desktop: {
    fill: 0.75,
    fixtures: [
      { name: 'primary', size: SCREEN, home: 'memory', flags: ['Primary'], priority: 'maximum' },
      { name: 'cursor', size: 256 * KiB, home: 'memory', flags: ['Overlay'], priority: 'maximum' },
      { name: 'command-buffer', size: MiB, home: 'aperture', process: DWM, flags: ['AccessedPhysically', 'CpuVisible'] },
      { name: 'gdi-staging', size: 8 * MiB, home: 'aperture', process: 'explorer.exe', flags: ['CpuVisible'] },
      { name: 'glyph-atlas', size: 4 * MiB, home: 'memory', process: DWM, flags: ['PermanentSysMem', 'CpuVisible'] },
      { name: 'back-buffer', size: SCREEN, home: 'memory', process: DWM, priority: 'high' },
    ],
    bulk: [
      { name: 'window', weight: 3, process: DWM, priority: 'high' },
      { name: 'browser-tiles', weight: 4, process: 'msedge.exe' },
      { name: 'document-canvas', weight: 2, process: 'winword.exe' },
      { name: 'thumbnail-cache', weight: 1, process: 'explorer.exe', priority: 'low', offered: true },
      { name: 'editor-surface', weight: 2, process: 'code.exe' },
    ],
  },
  game: {
    fill: 0.92,
    fixtures: [
      { name: 'front-buffer', size: SCREEN, home: 'memory', process: GAME, flags: ['Primary'], priority: 'maximum' },
      { name: 'upload-heap', size: 64 * MiB, home: 'aperture', process: GAME, flags: ['CpuVisible'] },
      { name: 'depth-buffer', size: SCREEN, home: 'memory', process: GAME, priority: 'high' },
      { name: 'command-buffer', size: 2 * MiB, home: 'aperture', process: GAME, flags: ['AccessedPhysically', 'CpuVisible'] },
      { name: 'back-buffer', size: SCREEN, home: 'memory', process: GAME, flags: ['Primary'], priority: 'maximum' },
      { name: 'shaders', size: 16 * MiB, home: 'memory', process: GAME, flags: ['PermanentSysMem', 'CpuVisible'] },
      { name: 'cursor', size: 256 * KiB, home: 'memory', flags: ['Overlay'], priority: 'maximum' },
    ],
    bulk: [
      { name: 'textures', weight: 6, process: GAME },
      { name: 'meshes', weight: 3, process: GAME },
      { name: 'shadow-map', weight: 1.5, process: GAME, priority: 'high' },
      { name: 'streaming-pool', weight: 3, process: GAME, priority: 'low', offered: true },
      { name: 'chat-window', weight: 0.5, process: 'launcher.exe', priority: 'low' },
    ],
  },
  video: {
    fill: 0.7,
    fixtures: [
      { name: 'protected-frame-1', size: VIDEO_FRAME, home: 'protected', process: PLAYER, flags: ['HardwareProtected'] },
      { name: 'overlay', size: VIDEO_FRAME, home: 'memory', process: PLAYER, flags: ['Overlay'], priority: 'maximum' },
      { name: 'bitstream', size: 4 * MiB, home: 'aperture', process: PLAYER, flags: ['AccessedPhysically', 'CpuVisible'] },
      { name: 'primary', size: SCREEN, home: 'memory', flags: ['Primary'], priority: 'maximum' },
      { name: 'subtitles', size: 2 * MiB, home: 'aperture', process: PLAYER, flags: ['CpuVisible'] },
      { name: 'protected-frame-2', size: VIDEO_FRAME, home: 'protected', process: PLAYER, flags: ['HardwareProtected'] },
      { name: 'protected-frame-3', size: VIDEO_FRAME, home: 'protected', process: PLAYER, flags: ['HardwareProtected'] },
    ],
    bulk: [
      { name: 'reference-frames', weight: 4, process: PLAYER, priority: 'high' },
      { name: 'scaler-output', weight: 2, process: PLAYER },
      { name: 'window', weight: 2, process: DWM, priority: 'high' },
      { name: 'seek-previews', weight: 1, process: PLAYER, priority: 'low', offered: true },
      { name: 'decode-queue', weight: 3, process: PLAYER },
    ],
  },
  compute: {
    fill: 0.95,
    fixtures: [
      { name: 'context', size: 2 * MiB, home: 'memory', flags: ['AccessedPhysically'], priority: 'maximum' },
      { name: 'input-staging', size: 128 * MiB, home: 'aperture', process: TRAINER, flags: ['CpuVisible'] },
      { name: 'kernels', size: 8 * MiB, home: 'memory', process: TRAINER, flags: ['PermanentSysMem', 'CpuVisible'] },
      { name: 'command-queue', size: MiB, home: 'aperture', process: TRAINER, flags: ['AccessedPhysically', 'CpuVisible'] },
      { name: 'readback', size: 16 * MiB, home: 'aperture', process: TRAINER, flags: ['CpuVisible', 'Cached'] },
    ],
    bulk: [
      { name: 'weights', weight: 5, process: TRAINER, priority: 'high' },
      { name: 'activations', weight: 4, process: TRAINER },
      { name: 'gradients', weight: 3, process: TRAINER },
      { name: 'scratch', weight: 1, process: TRAINER, priority: 'low', offered: true },
      { name: 'render-tiles', weight: 2, process: 'blender.exe' },
    ],
  },
};
