// The views whose tests record, sweep or listen for many seconds of real time. They share one browser.
import './capture.js';
import './views.js';
import './objects.js';
import './equalizer.js';
