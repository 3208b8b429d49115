// The form. Nothing on it sends anything: that takes the next screen.
import { useEffect, useRef, useState } from 'preact/hooks';
import { gapsOf, modeOf } from '../draft/draft.ts';
import { discard, isUnsaved } from '../draft/storage.ts';
import { SaveTemplate } from '../library/save-template.tsx';
import { StartFrom } from '../library/start-from.tsx';
import type { Drawing } from '../map/drawing.ts';
import { Button } from '../parts/controls.tsx';
import { Card, Notice, Page } from '../parts/page.tsx';
import { go } from '../shell/route.ts';
import { languageName, list } from '../words/format.ts';
import { t } from '../words/words.ts';
import { Where } from './area.tsx';
import type { Editing } from './editing.ts';
import { Kind } from './level.tsx';
import { ReachFigures, ReachMap, useReach } from './reach.tsx';
import { Texts } from './texts.tsx';
import { When } from './times.tsx';

function StopLanguages({ draft: { texts, stopLanguages }, change }: Editing) {
  const languages = [...new Set(texts.map(({ language }) => language))];
  const toggle = (language: string): void =>
    change({ stopLanguages: languages.filter((one) => stopLanguages.includes(one) !== (one === language)) });
  if (languages.length < 2) return null;
  return (
    <Card title={t.write.stopLanguages}>
      <fieldset class="choice">
        <legend>{t.write.stopLanguagesHint}</legend>
        <div>
          {languages.map((language) => (
            <label key={language}>
              <input type="checkbox" checked={stopLanguages.includes(language)} onChange={() => toggle(language)} />
              <b>{languageName(language)}</b>
            </label>
          ))}
        </div>
      </fieldset>
    </Card>
  );
}

function Footer({ draft }: Editing) {
  const [isAsking, setAsking] = useState(false);
  const gaps = gapsOf(draft);
  const drop = (): void => {
    discard(draft);
    go(draft.target ? `/alerts/${draft.target.id}` : '/', { replace: true });
  };
  return (
    <div class="footer">
      <p role="status">{gaps.length > 0 ? t.write.lacks(list(gaps.map((gap) => t.write.gaps[gap]))) : t.write.ready}</p>
      <Button look={isAsking ? 'danger' : 'quiet'} onPress={isAsking ? drop : () => setAsking(true)}>
        {isAsking ? t.write.reallyDiscard : t.write.discard}
      </Button>
      <Button
        look="primary"
        isOff={gaps.length > 0}
        onPress={() => go(`/write/${draft.id}/${draft.monthly ? 'monthly' : 'check'}`)}
      >
        {draft.monthly ? t.monthly.next : t.write.check}
      </Button>
    </div>
  );
}

export function WritePage(editing: Editing) {
  const { draft } = editing;
  const { purpose, mode, level, target, monthly } = draft;
  const [drawing, setDrawing] = useState<Drawing>();
  const [shown, setShown] = useState(target || draft.places.length > 0 ? 1 : 0);
  const reached = useReach(draft);
  const side = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!drawing) return;
    side.current?.scrollIntoView({ block: 'nearest' });
    side.current?.querySelector('canvas')?.focus({ preventScroll: true });
  }, [drawing]);
  // The map follows what was searched for or loaded, once its outline has come, and never what is being drawn.
  const view = useRef('');
  if (shown > 0 && reached.isCurrent && reached.marks.length > 0 && !drawing) view.current = String(shown);
  const show = (): void => setShown((times) => times + 1);
  const isStop = purpose === 'stop-part';
  // A follow-up has its level and its area already.
  const isTextFirst = !isStop && purpose !== 'alert';
  const tool = typeof drawing?.tool === 'string' ? drawing.tool : 'reshape';

  return (
    <Page
      title={monthly ? t.monthly.title : t.write.titles[purpose]}
      mode={mode && modeOf(mode, level)}
      back={target ? { to: `/alerts/${target.id}`, label: t.write.backToAlert } : { to: '/', label: t.nav.alerts }}
    >
      {isUnsaved(draft) && <Notice tone="warn">{t.write.unsaved}</Notice>}
      {target?.isMixed && <Notice tone="warn">{t.write.mixed}</Notice>}
      <div class="split">
        <div>
          {purpose === 'alert' && !monthly && !target && <StartFrom {...editing} show={show} />}
          {isTextFirst && <Texts {...editing} />}
          {!isStop && <Kind {...editing} />}
          <Where {...editing} drawing={drawing} setDrawing={setDrawing} show={show} />
        </div>
        <div class="side" ref={side}>
          <ReachMap reached={reached} view={view.current || undefined} drawing={drawing}>
            {drawing && (
              <div class="map-hint" role="status">
                <span>{t.where.how[tool]}</span>
                <Button onPress={() => setDrawing(undefined)}>
                  {tool === 'reshape' ? t.done : t.where.stopDrawing}
                </Button>
              </div>
            )}
          </ReachMap>
          {!isStop && <ReachFigures reached={reached} />}
        </div>
        <div>
          {isStop ? <StopLanguages {...editing} /> : !isTextFirst && <Texts {...editing} />}
          {!isStop && !monthly && !draft.isEnding && <When {...editing} />}
          {purpose === 'alert' && !monthly && <SaveTemplate {...editing} />}
        </div>
      </div>
      <Footer {...editing} />
    </Page>
  );
}
