// One file, so that all of these share one browser. The longer tests are in demo.slow.js.
import './instruments.js';
import './playing.js';
import './embedding.js';
import './examples.js';
import './response-files.js';
