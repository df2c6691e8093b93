import type { ContextView, SubscriptionView } from '@cleave/client';
import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { HealthBadge, healthOf } from '../subscriptions/health';
import { plural } from '../ui/format';
import { Badge, useContextColour } from '../ui/labels';
import { linkTo } from '../ui/place';
import type { Flow } from './flows';
import { arrowBetween, type Layout, layOut } from './geometry';

interface Props {
  readonly contexts: readonly ContextView[];
  readonly flows: readonly Flow[];
  readonly selected?: string;
}

export function Diagram({ contexts, flows, selected }: Props): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const crossing = flows.filter(({ from, to }) => from !== to);
  const names = contexts.map(({ name }) => name).sort();
  const isLinked = (name: string): boolean =>
    crossing.some(({ from, to }) => from === name || to === name);
  const lone = names.filter((name) => !isLinked(name));
  const layout = layOut(names.filter(isLinked), lone, useWidthOf(frame));
  const { width, height } = layout;

  return (
    <div class="card diagram" ref={frame}>
      <div style={{ width: `${width}px`, height: `${height}px` }}>
        <svg width={width} height={height} aria-hidden="true">
          <marker
            id="tip"
            viewBox="0 0 8 8"
            refX={6}
            refY={4}
            markerWidth={6}
            orient="auto"
            markerHeight={6}
          >
            <path d="M0 0l8 4-8 4z" fill="context-stroke" />
          </marker>
          {crossing.map((flow) => (
            <Arrow
              key={`${flow.from} ${flow.to}`}
              flow={flow}
              layout={layout}
              isMutual={crossing.some(({ from, to }) => from === flow.to && to === flow.from)}
            />
          ))}
        </svg>
        {contexts.map((context) => (
          <Box
            key={context.name}
            context={context}
            layout={layout}
            subscriptions={flows
              .filter(({ to }) => to === context.name)
              .flatMap((it) => it.subscriptions)}
            isSelected={context.name === selected}
          />
        ))}
      </div>
    </div>
  );
}

interface ArrowProps {
  readonly flow: Flow;
  readonly layout: Layout;
  readonly isMutual: boolean;
}

function Arrow({ flow, layout: { centres, node }, isMutual }: ArrowProps): JSX.Element | null {
  const [from, to] = [centres.get(flow.from), centres.get(flow.to)];
  if (!from || !to) return null;
  const { path, middle } = arrowBetween(from, to, node, isMutual);
  const { tone } = healthOf(flow.subscriptions);
  return (
    <g class={tone === 'good' ? 'arrow' : `arrow ${tone}`}>
      <title>{flow.events.join('\n')}</title>
      <path d={path} marker-end="url(#tip)" />
      <circle cx={middle.x} cy={middle.y} r={11} />
      <text {...middle}>{flow.events.length}</text>
    </g>
  );
}

interface BoxProps {
  readonly context: ContextView;
  readonly layout: Layout;
  readonly subscriptions: readonly SubscriptionView[];
  readonly isSelected: boolean;
}

function Box({ context, layout, subscriptions, isSelected }: BoxProps): JSX.Element {
  const { name, endpoints, extracted } = context;
  const { x = 0, y = 0 } = layout.centres.get(name) ?? {};
  const { width, height } = layout.node;
  const place = { left: `${x}px`, top: `${y}px`, width: `${width}px`, minHeight: `${height}px` };
  return (
    <a
      class={extracted ? 'box extracted' : 'box'}
      href={linkTo('map', { context: isSelected ? undefined : name })}
      aria-current={isSelected}
      style={{ ...useContextColour(name), ...place }}
    >
      <strong title={name}>{name}</strong>
      <small>{plural(endpoints.length, 'endpoint')}</small>
      <HealthBadge of={subscriptions} isBrief />
      {extracted && (
        <span class="tag">
          <Badge>Extracted</Badge>
        </span>
      )}
    </a>
  );
}

function useWidthOf(element: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => setWidth(element.current?.clientWidth ?? 0));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return width;
}
