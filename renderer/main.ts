import '../shared/schema/no-eval';
import './theme.css';
import './base.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import AppShell from './shell/AppShell.vue';
import { useNotices } from './shell/notices';

const app = createApp(AppShell).use(createPinia());

// Whatever an event handler or a watcher throws, a refusal above all, ends up in front of the user.
app.config.errorHandler = (error) => useNotices().report(error);
window.addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  useNotices().report(event.reason);
});
app.mount('#app');
